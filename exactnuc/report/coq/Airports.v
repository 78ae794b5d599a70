(** * The oracle for an airport: take each length of runway in turn *)

From Coq Require Import List QArith Qminmax Lqa Bool.
From Exactnuc Require Import Definitions Vectors Excesses Demands.
Import ListNotations.

Notation largest := (fold_right Qmax 0).

(** The largest of some numbers and 0 is one of them. *)
Lemma largest_is_listed l : In (largest l) (0 :: l).
Proof.
  induction l as [| q l IH]; [now left |]. cbn [fold_right]. unfold Qmax at 1, GenericMinMax.gmax.
  destruct (q ?= largest l); cbn in *; tauto.
Qed.

(** Picking adds no entry. *)
Lemma picked_are_listed {A} (l : list A) : forall C, incl (picked l C) l.
Proof.
  induction l as [| a l IH]; intros [| [] C]; cbn; auto with datatypes; easy.
Qed.

(** The entries of the players whom this runway serves, and 0 for the others. *)
Fixpoint served (runway : Q) (costs : list Q) (a : vector) : vector :=
  match costs, a with
  | cost :: later, i :: rest =>
      (if Qle_bool cost runway then i else 0%Z) :: served runway later rest
  | _, _ => []
  end.

(** Leaving out the players who are not served changes no sum over players who are. *)
Lemma part_served runway costs : forall a C,
  length C = length costs -> largest (picked costs C) <= runway ->
  part (served runway costs a) C = part a C.
Proof.
  induction costs as [| cost later IH]; intros [| i a] [| member C] Hlength Hserved; try easy.
  injection Hlength as Hlength. destruct member; cbn [served part]; [| now apply IH].
  cbn [picked fold_right] in Hserved. apply Q.max_lub_iff in Hserved as [->%Qle_bool_iff Hothers].
  now rewrite IH.
Qed.

Section Airport.
  Variable costs : list Q.

  (** Does no coalition of the players served pay more than the runway and the ceiling? *)
  Definition runway_answer (x : fractions) (q : question) (runway : Q) : bool :=
    let refunds := multiple (-1) (served runway costs (numerators x)) in
    all_are_paid {| numerators := refunds; denominator := denominator x |}
                 (served runway costs (normal q)) (- runway - ceiling q).

  Definition airport_answer (x : fractions) (q : question) : bool :=
    forallb (runway_answer x q) (0 :: costs).

  (** A coalition is among those served by the runway of its dearest member. *)
  Lemma airport_answer_sound : is_sound_answer (airport costs) airport_answer.
  Proof.
    intros x q C Hall Hlength Hnormal.
    unfold airport_answer in Hall. rewrite forallb_forall in Hall.
    change (share x C - largest (picked costs C) <= ceiling q).
    set (runway := largest (picked costs C)).
    assert (Hrunway : runway_answer x q runway = true).
    { apply Hall. destruct (largest_is_listed (picked costs C)) as [Hzero | Hcost].
      - now left.
      - right. exact (picked_are_listed _ _ _ Hcost). }
    pose proof (fun a => part_served runway costs a C Hlength (Qle_refl _)) as Hserved.
    apply (all_are_paid_sound _ _ _ C) in Hrunway; [| now rewrite Hserved].
    unfold share in Hrunway. cbn [numerators denominator] in Hrunway.
    rewrite part_multiple, Hserved in Hrunway.
    change (- runway - ceiling q <= - share x C) in Hrunway. lra.
  Qed.

  Definition airport_oracle := one_at_a_time _ _ airport_answer_sound.
End Airport.
