"""Kohlberg's criterion: the paper's four algorithms, and the default method.

The paper is Tri-Dung Nguyen, "Simplifying the Kohlberg Criterion on the Nucleolus". Each method
gets a feasible payoff in profit form.
"""
