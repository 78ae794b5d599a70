"""Kohlberg's criterion: the default method, and the four algorithms of the paper.

The paper is Tri-Dung Nguyen, "Simplifying the Kohlberg Criterion on the Nucleolus". Each method
gets a feasible payoff in profit form. Start at circuits.py.
"""
