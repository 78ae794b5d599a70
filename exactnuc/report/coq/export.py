"""One self-contained Coq file: the claim, the definitions, the library, and the evidence."""

import textwrap
from collections.abc import Callable
from typing import Any

from exactnuc.claims.balanced import BalancedClaim
from exactnuc.claims.claim import Claim
from exactnuc.claims.core import CoreClaim
from exactnuc.claims.family import FamilyClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.report.coq import library, syntax
from exactnuc.report.coq.core import core_theorem
from exactnuc.report.coq.nucleolus import nucleolus_theorem
from exactnuc.report.coq.theorem import OutOfScopeError, Theorem

_THEOREMS: dict[type[Claim], Callable[[Any], Theorem]] = {
    NucleolusClaim: nucleolus_theorem,
    CoreClaim: core_theorem,
}
_REFUSED: dict[type[Claim], str] = {
    BalancedClaim: "the balancedness of a collection",
    FamilyClaim: "families of games",
}

_OPENING = """\
(* {sentence}

   To check that, run coqc on this file. It ends without an error, and prints
   Closed under the global context
   which means that the theorem rests on no axiom.

   Parts 1 to 3 say what is claimed: the numbers, the definitions, and the statement.
   Parts 4 and 5 prove it, and Coq checks them. Written by exactnuc, under the MIT licence. *)

From Coq Require {standard_modules}.
"""

_GIVEN = """\
(* ==== Part 1. The numbers ==== *)

Module Given.
Import List List.ListNotations QArith.

{given}

End Given.
"""

_STATEMENT = """\
(* ==== Part 3. The statement ==== *)

Module Statement.
Import List List.ListNotations QArith Definitions.

Definition the_game : game := {game}.
Definition claim : Prop := {statement}.

End Statement.
"""

_EVIDENCE = """\
(* ==== Part 5. The evidence, and the theorem ==== *)

Module Evidence.
Import List List.ListNotations QArith Definitions Statement.
Import {modules}.
Local Open Scope Z_scope.

{evidence}

(* Under a name of its own, which is unfolded first, the check is computed only once. *)
Definition verdict : bool :=
  {check}.
Local Strategy expand [verdict].

Lemma accepted : verdict = true.
Proof. vm_compute. reflexivity. Qed.

Definition proof : claim :=
  {proof}.

End Evidence.

Theorem main : Statement.claim.
Proof. exact Evidence.proof. Qed.

Print Assumptions main.
"""


def _theorem(claim: Claim) -> Theorem:
    if type(claim) not in _THEOREMS:
        raise OutOfScopeError(_REFUSED.get(type(claim), f"{claim.name} claims"))
    if isinstance(claim, CoreClaim) and claim.within is not None:
        raise OutOfScopeError("claims with an error")
    return _THEOREMS[type(claim)](claim)


def coq_text(claim: Claim) -> str:
    """The file for a claim that the checker has accepted.

    Raises:
        OutOfScopeError: The library cannot state the claim.
    """
    theorem = _theorem(claim)
    parts = [
        _OPENING.format(
            sentence=_wrapped(theorem.sentence),
            standard_modules=" ".join(library.standard_modules()),
        ),
        _GIVEN.format(given="\n\n".join(theorem.given)),
        "(* ==== Part 2. The definitions ==== *)\n",
        library.as_module(library.DEFINITIONS),
        _STATEMENT.format(game=theorem.game, statement=theorem.statement),
        "(* ==== Part 4. A checker, and the proof that what it accepts is true ==== *)\n",
        # Without this, Coq's arithmetic tactics leave hidden files in the reader's folder.
        "Unset Lia Cache.\nUnset Nia Cache.\n",
        *map(library.as_module, library.PROOFS),
        _EVIDENCE.format(
            modules=_wrapped(" ".join(library.PROOFS)),
            evidence="\n\n".join(theorem.evidence),
            check=theorem.check,
            proof=theorem.proof,
        ),
    ]
    return "\n".join(parts)


def _wrapped(text: str) -> str:
    return textwrap.fill(text, syntax.WIDTH - 10, subsequent_indent="   ")
