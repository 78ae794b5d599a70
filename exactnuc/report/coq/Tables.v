(** * The oracle for a table: look at every coalition *)

From Coq Require Import List QArith Qminmax Lqa Bool.
From Exactnuc Require Import Definitions Vectors Excesses.
Import ListNotations.

(** A test on every coalition of n players, without a list of them all. *)
Fixpoint for_all_coalitions (n : nat) (test : coalition -> bool) : bool :=
  match n with
  | O => test []
  | S others => for_all_coalitions others (fun C => test (false :: C) && test (true :: C))
  end.

(** It leaves no coalition out. *)
Lemma for_all_coalitions_sound C : forall test,
  for_all_coalitions (length C) test = true -> test C = true.
Proof.
  induction C as [| member C IH]; intros test; [trivial |].
  intros [Hout Hin]%IH%andb_prop. now destruct member.
Qed.

Definition lowest_ceiling (questions : list question) : Q :=
  fold_right Qmin (hd 0 (map ceiling questions)) (map ceiling questions).

(** No question has a lower one. *)
Lemma lowest_ceiling_spec questions q : In q questions -> lowest_ceiling questions <= ceiling q.
Proof.
  unfold lowest_ceiling. generalize (hd 0 (map ceiling questions)). intros start.
  induction questions as [| first later IH]; [easy |]. intros [-> | Hlater%IH].
  - apply Q.le_min_l.
  - exact (Qle_trans _ _ _ (Q.le_min_r _ _) Hlater).
Qed.

Section Scan.
  Variables (G : game) (w : coalition -> Q).

  (** Is the gain at most margin / denominator? It is quicker than computing the gain. *)
  Definition gains_at_most (x : fractions) (margin : Z) (C : coalition) : bool :=
    let paid := part (numerators x) C in
    match kind G with
    | Profit => Qle_bool (value G C) ((paid + margin) # denominator x)
    | Cost => Qle_bool ((paid - margin) # denominator x) (value G C)
    end.

  (** It only moves the share to the other side. *)
  Lemma gains_at_most_sound x margin C :
    gains_at_most x margin C = true -> computed_gain G x C <= margin # denominator x.
  Proof.
    unfold gains_at_most, computed_gain, share. destruct (kind G); rewrite Qle_bool_iff.
    - rewrite <- Qinv_plus_distr. lra.
    - rewrite <- Qinv_minus_distr. lra.
  Qed.

  (** Most coalitions are below every ceiling, and cost one comparison. *)
  Definition passes (x : fractions) (questions : list question) (margin : Z) (C : coalition) :=
    if Qeq_bool (w C) 1 && gains_at_most x margin C then true
    else
      let gain := computed_gain G x C in
      let is_below level := is_less 0 (w C) && Qle_bool gain (level * w C) in
      if is_below (margin # denominator x) then true
      else forallb (fun q => if (part (normal q) C =? 0)%Z then true else is_below (ceiling q))
                   questions.

  (** The margin is the lowest ceiling, rounded down to the payoff's denominator. *)
  Definition margin_of (x : fractions) (questions : list question) : Z :=
    - numerator_needed (- lowest_ceiling questions) (denominator x).

  (** So no ceiling is below it. *)
  Lemma margin_of_spec x questions q :
    In q questions -> margin_of x questions # denominator x <= ceiling q.
  Proof.
    intros Hlowest%lowest_ceiling_spec. unfold margin_of. set (needed := numerator_needed _ _).
    assert (Hneeded : - lowest_ceiling questions <= needed # denominator x).
    { apply numerator_needed_spec, Z.le_refl. }
    change (- (needed # denominator x) <= ceiling q). lra.
  Qed.

  Definition scan (x : fractions) (questions : list question) : bool :=
    for_all_coalitions (players G) (passes x questions (margin_of x questions)).

  (** A coalition that passes is below each ceiling that concerns it. *)
  Lemma scan_sound x questions : scan x questions = true -> Forall (affirmed G w x) questions.
  Proof.
    unfold scan. intros Hscan. apply Forall_forall. intros q Hq C Hlength Hnormal%Z.eqb_neq.
    rewrite <- Hlength in Hscan. apply for_all_coalitions_sound in Hscan. unfold passes in Hscan.
    pose proof (margin_of_spec x _ _ Hq) as Hmargin.
    destruct (Qeq_bool _ _ && _) eqn:Hplain in Hscan.
    { apply andb_prop in Hplain as [Hone%Qeq_bool_iff Hgain%gains_at_most_sound].
      rewrite Hone. lra. }
    destruct (_ && _) eqn:Hlowest in Hscan.
    - apply andb_prop in Hlowest as [Hpositive%is_less_spec Hgain%Qle_bool_iff].
      split; [exact Hpositive |]. apply (Qle_trans _ _ _ Hgain). now apply Qmult_le_r.
    - rewrite forallb_forall in Hscan. specialize (Hscan q Hq).
      now rewrite Hnormal, andb_true_iff, is_less_spec, Qle_bool_iff in Hscan.
  Qed.

  Definition table_oracle : oracle G w := {| affirms_sound := scan_sound |}.
End Scan.
