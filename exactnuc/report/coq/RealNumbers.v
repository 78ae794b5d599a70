(** * The real numbers are an ordered field

    Coq builds them on axioms, so this file stands apart: no exported proof includes it. *)

From Coq Require Import List QArith Reals Lra.
From Exactnuc Require Import Definitions Arithmetic.

Definition reals : ordered_field.
Proof.
  refine {| field_laws := Rfield; at_most := Rle; Definitions.compare := Rle_dec |}; intros; nra.
Defined.

(** [of_Q] is the usual way from the rationals to the reals. *)
Lemma of_nat_in_reals n : Definitions.of_nat reals n = INR n.
Proof. induction n as [| n IH]; [trivial |]. rewrite S_O_plus_INR, <- IH. trivial. Qed.

(** The same for whole numbers. *)
Lemma of_Z_in_reals z : of_Z reals z = IZR z.
Proof.
  unfold of_Z. rewrite !of_nat_in_reals, !INR_IZR_INZ. cbn [Definitions.minus reals].
  rewrite <- minus_IZR. f_equal. Lia.lia.
Qed.

(** The same for fractions. *)
Lemma of_Q_in_reals q : of_Q reals q = Q2R q.
Proof. unfold of_Q. now rewrite !of_Z_in_reals. Qed.

(** A nucleolus beats every real rival. *)
Theorem nucleolus_among_reals K G x : is_the K G x -> lexicographic_minimum reals G K (map Q2R x).
Proof. intros Hx. rewrite <- (map_ext _ _ of_Q_in_reals). apply Hx. Qed.
