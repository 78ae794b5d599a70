(** * The oracle for a table: look at every coalition *)

From Coq Require Import List QArith Qminmax Bool.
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

  (** Most coalitions are below every ceiling, and cost one comparison. *)
  Definition passes (x : fractions) (questions : list question) (lowest : Q) (C : coalition) :=
    let gain := computed_gain G x C in
    let divisor := w C in
    let is_below level := is_less 0 divisor && Qle_bool gain (level * divisor) in
    if is_below lowest then true
    else forallb (fun q => if (part (normal q) C =? 0)%Z then true else is_below (ceiling q))
                 questions.

  Definition scan (x : fractions) (questions : list question) : bool :=
    for_all_coalitions (players G) (passes x questions (lowest_ceiling questions)).

  (** A coalition that passes is below each ceiling that concerns it. *)
  Lemma scan_sound x questions : scan x questions = true -> Forall (affirmed G w x) questions.
  Proof.
    unfold scan. intros Hscan. apply Forall_forall. intros q Hq C Hlength Hnormal%Z.eqb_neq.
    rewrite <- Hlength in Hscan. apply for_all_coalitions_sound in Hscan. unfold passes in Hscan.
    destruct (_ && _) eqn:Hlowest in Hscan.
    - apply andb_prop in Hlowest as [Hpositive%is_less_spec Hgain%Qle_bool_iff].
      split; [exact Hpositive |]. apply (Qle_trans _ _ _ Hgain).
      now apply Qmult_le_r, lowest_ceiling_spec.
    - rewrite forallb_forall in Hscan. specialize (Hscan q Hq).
      now rewrite Hnormal, andb_true_iff, is_less_spec, Qle_bool_iff in Hscan.
  Qed.

  Definition table_oracle : oracle G w := {| affirms_sound := scan_sound |}.
End Scan.
