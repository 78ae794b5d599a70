(** * Vectors of whole numbers, and fractions over a common denominator

    A missing entry counts as 0, so few lemmas need to speak of lengths. *)

From Coq Require Import List QArith Lia Bool.
From Exactnuc Require Import Definitions.
Import ListNotations.
Local Open Scope Z_scope.

(** ** Coalitions *)

(** The list has every coalition of n players, and nothing else. *)
Lemma in_coalitions n : forall C, In C (coalitions n) <-> length C = n.
Proof.
  induction n as [| n IH]; intros C; cbn.
  - destruct C; cbn; intuition congruence.
  - rewrite in_app_iff, !in_map_iff. split.
    + intros [(rest & <- & Hrest%IH) | (rest & <- & Hrest%IH)]; cbn; congruence.
    + destruct C as [| [] rest]; intros [= Hrest%IH]; eauto.
Qed.

Definition is_proper_among (n : nat) (C : coalition) : bool := (length C =? n)%nat && is_proper C.

(** [is_proper_among] decides whether a coalition counts. *)
Lemma in_proper_coalitions n C : In C (proper_coalitions n) <-> is_proper_among n C = true.
Proof.
  unfold proper_coalitions, is_proper_among.
  now rewrite filter_In, in_coalitions, andb_true_iff, Nat.eqb_eq.
Qed.

(** One that counts speaks of n players. *)
Lemma proper_length n C : In C (proper_coalitions n) -> length C = n.
Proof. now intros [Hlength%in_coalitions _]%filter_In. Qed.

(** Evidence names a coalition by the bits of a number, with the first player as the lowest. *)
Fixpoint of_bits (n : nat) (bits : Z) : coalition :=
  match n with O => [] | S others => Z.odd bits :: of_bits others (Z.div2 bits) end.

(** ** Vectors *)

Notation vector := (list Z).

Fixpoint add (a b : vector) : vector :=
  match a, b with
  | i :: a', j :: b' => i + j :: add a' b'
  | [], _ => b
  | _, [] => a
  end.

Definition multiple (k : Z) (a : vector) : vector := map (Z.mul k) a.

Fixpoint dot (a b : vector) : Z :=
  match a, b with i :: a', j :: b' => i * j + dot a' b' | _, _ => 0 end.

(** The sum of the members' entries. *)
Fixpoint part (a : vector) (C : coalition) : Z :=
  match a, C with
  | i :: a', member :: rest => if member then i + part a' rest else part a' rest
  | _, _ => 0
  end.

(** k for each member, and 0 for the other players. *)
Definition spread (k : Z) (C : coalition) : vector := map (fun b : bool => if b then k else 0) C.

Definition unit_vector (i : nat) : vector := repeat 0 i ++ [1].

Fixpoint norm (a : vector) : Z := match a with [] => 0 | i :: rest => Z.abs i + norm rest end.

(** The inner product is symmetric. *)
Lemma dot_symmetric a : forall b, dot a b = dot b a.
Proof. induction a as [| i a IH]; intros [| j b]; cbn; rewrite ?IH; ring. Qed.

(** It is additive. *)
Lemma dot_add a : forall b c, dot (add a b) c = dot a c + dot b c.
Proof. induction a as [| i a IH]; intros [| j b] [| k c]; cbn; rewrite ?IH; ring. Qed.

(** A factor comes out. *)
Lemma dot_multiple k a : forall c, dot (multiple k a) c = k * dot a c.
Proof. unfold multiple. induction a as [| i a IH]; intros [| j c]; cbn; rewrite ?IH; ring. Qed.

(** With a coalition's vector, it is the sum over the members. *)
Lemma dot_spread k C : forall a, dot (spread k C) a = k * part a C.
Proof. unfold spread. induction C as [| [] C IH]; intros [| i a]; cbn; rewrite ?IH; ring. Qed.

(** With a unit vector, it is one entry. *)
Lemma dot_unit_vector i : forall a, dot (unit_vector i) a = nth i a 0.
Proof.
  unfold unit_vector.
  induction i as [| i IH]; intros [| j a]; cbn [repeat app dot nth]; rewrite ?IH; ring.
Qed.

(** The sum over the members is additive. *)
Lemma part_add a : forall b C, part (add a b) C = part a C + part b C.
Proof. induction a as [| i a IH]; intros [| j b] [| [] C]; cbn; rewrite ?IH; ring. Qed.

(** A factor comes out of it. *)
Lemma part_multiple k a : forall C, part (multiple k a) C = k * part a C.
Proof. unfold multiple. induction a as [| i a IH]; intros [| [] C]; cbn; rewrite ?IH; ring. Qed.

(** It is at most the sum of all the absolute values. *)
Lemma part_at_most_norm a : forall C, Z.abs (part a C) <= norm a.
Proof.
  induction a as [| i a IH]; intros C; [easy |].
  pose proof (IH []). pose proof (IH (tl C)). destruct C as [| [] C]; cbn in *; lia.
Qed.

(** ** Fractions over a common denominator *)

Record fractions := { numerators : vector; denominator : positive }.

Definition share (x : fractions) (C : coalition) : Q := part (numerators x) C # denominator x.

Definition least_denominator (l : list Q) : Z := fold_right (fun q => Z.lcm (QDen q)) 1 l.

Definition as_fractions (l : list Q) : fractions :=
  let common := least_denominator l in
  {| numerators := map (fun q => Qnum q * (common / QDen q)) l; denominator := Z.to_pos common |}.

(** The common denominator is positive. *)
Lemma least_denominator_positive l : 0 < least_denominator l.
Proof.
  induction l as [| q l IH]; [easy |].
  change (0 < Z.lcm (QDen q) (least_denominator l)).
  pose proof (Z.lcm_nonneg (QDen q) (least_denominator l)).
  pose proof (Z.lcm_eq_0 (QDen q) (least_denominator l)). lia.
Qed.

(** Each denominator divides it. *)
Lemma least_denominator_divides l q : In q l -> (QDen q | least_denominator l).
Proof.
  induction l as [| r l IH]; [easy |]. intros [-> | Hlater%IH].
  - apply Z.divide_lcm_l.
  - apply (Z.divide_trans _ _ _ Hlater), Z.divide_lcm_r.
Qed.

Definition represents (x : fractions) (l : list Q) : Prop :=
  Forall2 (fun q i => q == i # denominator x) l (numerators x).

(** [as_fractions] changes no number. *)
Lemma as_fractions_represents l : represents (as_fractions l) l.
Proof.
  unfold represents. cbn [as_fractions numerators denominator].
  generalize (least_denominator_positive l), (least_denominator_divides l).
  generalize (least_denominator l). intros common Hpositive Hdivides.
  induction l as [| q l IH]; constructor.
  - destruct (Hdivides q (in_eq q l)) as [k Hk].
    unfold Qeq. cbn [Qnum Qden]. rewrite Z2Pos.id, Hk, Z.div_mul by easy. ring.
  - apply IH. intros r Hr. now apply Hdivides, in_cons.
Qed.

(** It drops none. *)
Lemma as_fractions_length l : length (numerators (as_fractions l)) = length l.
Proof. apply map_length. Qed.

(** So a sum can be taken on the numerators. *)
Lemma sum_as_share l C : sum l C == share (as_fractions l) C.
Proof.
  generalize (as_fractions_represents l). destruct (as_fractions l) as [a d].
  unfold represents, sum, share. cbn [numerators denominator]. intros Hrepresents. revert C.
  induction Hrepresents as [| q i l a Hq _ IH]; [easy |].
  intros [| [] C]; cbn [picked fold_right part]; [easy | | apply IH].
  now rewrite Qred_correct, IH, Hq, Qinv_plus_distr.
Qed.

(** The least numerator with which a fraction over this denominator reaches t. *)
Definition numerator_needed (t : Q) (d : positive) : Z := - (- Qnum t * Zpos d / QDen t).

(** Just those numerators do that are at least so large. *)
Lemma numerator_needed_spec t d i : numerator_needed t d <= i <-> (t <= i # d)%Q.
Proof.
  unfold numerator_needed, Qle. cbn [Qnum Qden].
  pose proof (Z.div_mod (- Qnum t * Zpos d) (QDen t)).
  pose proof (Z.mod_pos_bound (- Qnum t * Zpos d) (QDen t)). nia.
Qed.
