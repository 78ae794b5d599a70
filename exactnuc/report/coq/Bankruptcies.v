(** * The oracle for a bankruptcy, which is the larger of two additive games *)

From Coq Require Import List QArith Qminmax Lqa Bool.
From Exactnuc Require Import Definitions Vectors Excesses Demands.
Import ListNotations.

Definition subtract (x y : fractions) : fractions :=
  {| numerators := add (multiple (Zpos (denominator y)) (numerators x))
                       (multiple (- Zpos (denominator x)) (numerators y));
     denominator := denominator x * denominator y |}.

(** Shares subtract as the payoffs do. *)
Lemma share_subtract x y C : share (subtract x y) C == share x C - share y C.
Proof.
  unfold share, subtract, Qeq. cbn [numerators denominator Qminus Qplus Qopp Qnum Qden].
  rewrite part_add, !part_multiple. ring.
Qed.

(** The players outside a coalition have all that its members do not. *)
Lemma sum_of_others l : forall C, length C = length l ->
  sum l (map negb C) == sum l (everyone (length l)) - sum l C.
Proof.
  unfold sum, everyone. induction l as [| q l IH]; intros [| member C] [=]; [easy |].
  destruct member; cbn [map negb length repeat picked fold_right].
  all: rewrite !Qred_correct, IH by trivial; ring.
Qed.

Section Bankruptcy.
  Variables (estate : Q) (claims : list Q).
  Let shortfall := sum claims (everyone (length claims)) - estate.

  (** A coalition's value is 0, or its claims less the shortfall. *)
  Definition bankruptcy_answer (x : fractions) (q : question) : bool :=
    all_are_paid x (normal q) (- ceiling q)
    && all_are_paid (subtract x (as_fractions claims)) (normal q) (- shortfall - ceiling q).

  (** Whichever of the two is the value, one of the two tests covers it. *)
  Lemma bankruptcy_answer_sound : is_sound_answer (bankruptcy estate claims) bankruptcy_answer.
  Proof.
    intros x q C [Hnothing Hremainder]%andb_prop Hlength Hnormal.
    apply (all_are_paid_sound _ _ _ C) in Hnothing, Hremainder; trivial.
    rewrite share_subtract, <- sum_as_share in Hremainder. unfold shortfall in Hremainder.
    change (Qmax 0 (estate - sum claims (map negb C)) - share x C <= ceiling q).
    pose proof (sum_of_others claims C Hlength) as Hothers.
    destruct (Q.max_dec 0 (estate - sum claims (map negb C))) as [Hvalue | Hvalue]; lra.
  Qed.

  Definition bankruptcy_oracle := one_at_a_time _ _ bankruptcy_answer_sound.
End Bankruptcy.
