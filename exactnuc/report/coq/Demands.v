(** * The least that a coalition is paid, among those on which a normal is not 0

    The players are read one at a time. Each way to choose among those read leaves a demand on
    the rest, and two demands merge into one, so the work does not double with each player. *)

From Coq Require Import List QArith Lia Bool.
From Exactnuc Require Import Definitions Vectors.
Import ListNotations.
Local Open Scope Z_scope.

(** The unread members must be paid the amount, unless their normal cancels the offset.
    They must be paid the floor, if there is one, whatever their normal. *)
Record demand := { amount : Z; offset : Z; floor : option Z }.

Definition floor_met (f : option Z) (paid : Z) : Prop :=
  match f with Some least => least <= paid | None => True end.

Definition met (d : demand) (paid normal : Z) : Prop :=
  (offset d + normal <> 0 -> amount d <= paid) /\ floor_met (floor d) paid.

Definition first_demand (least : Z) : demand := {| amount := least; offset := 0; floor := None |}.

(** What is left of a demand once a player joins. *)
Definition join (paid normal : Z) (d : demand) : demand :=
  {| amount := amount d - paid;
     offset := offset d + normal;
     floor := option_map (fun least => least - paid) (floor d) |}.

(** Whoever meets what is left meets the whole, together with that player. *)
Lemma join_sound paid normal d paid' normal' :
  met (join paid normal d) paid' normal' -> met d (paid + paid') (normal + normal').
Proof. unfold met. cbn. destruct (floor d); cbn; lia. Qed.

Definition higher (f g : option Z) : option Z :=
  match f, g with
  | Some a, Some b => Some (Z.max a b)
  | None, _ => g
  | _, None => f
  end.

(** The higher floor is as good as both. *)
Lemma higher_sound f g paid : floor_met (higher f g) paid -> floor_met f paid /\ floor_met g paid.
Proof. destruct f, g; cbn; lia. Qed.

(** No normal cancels two different offsets, so the smaller amount is then due in any case. *)
Definition absorb (large small : demand) : demand :=
  let due := if offset large =? offset small then None else Some (amount small) in
  {| amount := amount large;
     offset := offset large;
     floor := higher due (higher (floor large) (floor small)) |}.

Definition merge (d e : demand) : demand :=
  if amount e <=? amount d then absorb d e else absorb e d.

(** The result is as good as both demands. *)
Lemma absorb_sound large small paid normal : amount small <= amount large ->
  met (absorb large small) paid normal -> met large paid normal /\ met small paid normal.
Proof.
  intros Hsmaller [Hamount [Hdue [Hlarge Hsmall]%higher_sound]%higher_sound].
  repeat split; trivial. cbn in Hamount.
  destruct (Z.eqb_spec (offset large) (offset small)); cbn in Hdue; lia.
Qed.

(** So is their merger, whichever is larger. *)
Lemma merge_sound d e paid normal :
  met (merge d e) paid normal -> met d paid normal /\ met e paid normal.
Proof.
  unfold merge. destruct (Z.leb_spec (amount e) (amount d)).
  all: intros Hmet%absorb_sound; [tauto | lia].
Qed.

(** Whether a demand is met by every coalition that is paid at least so much.
    If the unread players' normals are all 0, nothing can change the offset. *)
Definition is_settled (least_paid : Z) (normals_are_zero : bool) (d : demand) : bool :=
  ((amount d <=? least_paid) || (normals_are_zero && (offset d =? 0)))
  && match floor d with Some least => least <=? least_paid | None => true end.

(** A settled demand is met. *)
Lemma is_settled_sound least_paid normals_are_zero d paid normal :
  is_settled least_paid normals_are_zero d = true ->
  least_paid <= paid -> (normals_are_zero = true -> normal = 0) -> met d paid normal.
Proof.
  intros [Hamount Hfloor]%andb_prop Hpaid Hnormal. split.
  - apply orb_prop in Hamount as [Henough | [Hzero%Hnormal Hoffset]%andb_prop]; lia.
  - destruct (floor d); cbn; lia.
Qed.

(** ** When every coalition counts *)

Fixpoint is_always_met (pay normal : vector) (d : demand) : bool :=
  match pay with
  | [] => is_settled 0 (forallb (Z.eqb 0) normal) d
  | paid :: later => is_always_met later (tl normal) (merge d (join paid (hd 0 normal) d))
  end.

(** Zeros add up to 0. *)
Lemma part_zeros a : forallb (Z.eqb 0) a = true -> forall C, part a C = 0.
Proof.
  induction a as [| i a IH]; [trivial |]. intros [<-%Z.eqb_eq Hrest]%andb_prop [| [] C]; cbn; auto.
Qed.

(** A sum, split at the first player. *)
Lemma part_first a C :
  part a C = if hd false C then hd 0 a + part (tl a) (tl C) else part (tl a) (tl C).
Proof. destruct a as [| i [| j a]], C as [| [] C]; trivial. Qed.

(** The merged demand covers the player's staying out and its joining. *)
Lemma is_always_met_sound pay : forall normal d C,
  is_always_met pay normal d = true -> met d (part pay C) (part normal C).
Proof.
  induction pay as [| paid later IH]; intros normal d C Hcheck.
  - apply (is_settled_sound _ _ _ _ _ Hcheck); [easy | auto using part_zeros].
  - apply (IH _ _ (tl C)), merge_sound in Hcheck as [Hout Hin%join_sound].
    rewrite (part_first (paid :: later)), (part_first normal). now destruct (hd false C).
Qed.

(** Is every coalition on which the normal is not 0 paid at least so much? *)
Definition all_are_paid (x : fractions) (normal : vector) (least : Q) : bool :=
  is_always_met (numerators x) normal (first_demand (numerator_needed least (denominator x))).

(** If the answer is yes, each such coalition is. *)
Lemma all_are_paid_sound x normal least C :
  all_are_paid x normal least = true -> part normal C <> 0 -> (least <= share x C)%Q.
Proof.
  intros [Hamount _]%(is_always_met_sound _ _ _ C) Hnormal.
  now apply numerator_needed_spec, Hamount.
Qed.
