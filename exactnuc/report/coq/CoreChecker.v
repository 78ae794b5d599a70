(** * Checking claims about the core and the least core *)

From Coq Require Import List QArith Field Lia Bool.
From Exactnuc Require Import Definitions Arithmetic Vectors Spans Excesses Steps.
Import ListNotations.

(** n - 1 for the first player and -1 for the others: it is 0 on no proper coalition. *)
Definition proper_normal (n : nat) : vector := Z.of_nat (n - 1) :: repeat (-1)%Z (n - 1).

(** Minus a coalition's size is below 0 unless it is empty, and above -n unless it is everyone. *)
Lemma part_minus_ones C :
  let sum := part (repeat (-1)%Z (length C)) C in
  (- Z.of_nat (length C) <= sum <= 0)%Z
  /\ (existsb (fun member => member) C = true -> sum < 0)%Z
  /\ (existsb negb C = true -> - Z.of_nat (length C) < sum)%Z.
Proof.
  induction C as [| [] C IH]; [easy | |]; cbn [length repeat part existsb negb orb] in *.
  all: intuition lia.
Qed.

(** It is positive if the first player is a member, and negative if not. *)
Lemma proper_normal_nonzero n C : In C (proper_coalitions n) -> part (proper_normal n) C <> 0%Z.
Proof.
  intros [<-%in_coalitions [Hsome Hnot_all]%andb_prop]%filter_In.
  destruct C as [| member C]; [easy |]. unfold proper_normal.
  replace (length (member :: C) - 1)%nat with (length C) by (cbn; lia).
  destruct (part_minus_ones C) as (_ & Hnegative & Habove). destruct member; cbn [part].
  - specialize (Habove Hnot_all). lia.
  - specialize (Hnegative Hsome). lia.
Qed.

Section Check.
  Variables (G : game) (O : oracle G (fun _ => 1)).
  Let n := players G.

  (** ** Membership *)

  Definition is_in_epsilon_core (epsilon : Q) (x : fractions) : bool :=
    is_efficient G x && affirms O x [ {| normal := proper_normal n; ceiling := epsilon |} ].

  Definition check_inside (payoff : list Q) : bool := is_in_epsilon_core 0 (as_fractions payoff).

  (** The witness is a coalition that gains by leaving, or none if the payoff is not efficient. *)
  Definition check_outside (payoff : list Q) (witness : option coalition) : bool :=
    let x := as_fractions payoff in
    match witness with
    | Some C => is_proper_among n C && is_less 0 (computed_gain G x C)
    | None => negb (is_efficient G x)
    end.

  (** The oracle's answer about that normal covers every proper coalition. *)
  Lemma is_in_epsilon_core_sound F epsilon x :
    is_in_epsilon_core epsilon x = true -> epsilon_core F G (of_Q F epsilon) (embed F x).
  Proof.
    intros [Hefficient%(is_efficient_spec F) Haffirmed%affirms_sound%Forall_inv]%andb_prop.
    split; [exact Hefficient |]. intros C HC.
    destruct (Haffirmed C (proper_length _ _ HC) (proper_normal_nonzero _ _ HC)) as [_ Hgain].
    rewrite gain_embed, of_Q_order. now rewrite Qmult_1_r in Hgain.
  Qed.

  (** What [check_inside] accepts is in the core. *)
  Theorem check_inside_sound payoff : check_inside payoff = true -> is_in_the_core G payoff.
  Proof.
    intros Hcheck F. unfold core. rewrite embed_as_fractions, <- of_Q_0.
    now apply is_in_epsilon_core_sound.
  Qed.

  (** So the core is not empty. *)
  Corollary check_inside_not_empty payoff : check_inside payoff = true -> core_is_not_empty G.
  Proof. intros Hinside%check_inside_sound F. eexists. apply Hinside. Qed.

  (** What [check_outside] accepts is not in the core. *)
  Theorem check_outside_sound payoff witness :
    check_outside payoff witness = true -> is_not_in_the_core G payoff.
  Proof.
    unfold check_outside. intros Hcheck F. rewrite embed_as_fractions.
    intros [Hefficient%is_efficient_spec Hstable]. destruct witness as [C |].
    - apply andb_prop in Hcheck as [Hproper%in_proper_coalitions Hgain%is_less_spec].
      apply (of_Q_positive F _ Hgain). rewrite <- gain_embed. now apply Hstable.
    - now rewrite Hefficient in Hcheck.
  Qed.

  (** ** The least core

      The payoff shows that epsilon can be reached. Balanced coalitions that all gain epsilon
      there show that nothing less can: they make the first step of a prenucleolus. *)

  Definition check_least_core (epsilon : Q) (payoff : list Q) (balanced : list (Z * coalition)) :=
    let x := as_fractions payoff in
    let s := {| level := epsilon; members := balanced; supports := []; inverse := None |} in
    negb (length balanced =? 0)%nat && step_holds G prenucleolus x (first_basis G) s
    && is_in_epsilon_core epsilon x.

  Section LowerBound.
    Variable F : ordered_field.
    Add Field the_field : (field_laws F).
    Local Open Scope field_scope.

    (** At any efficient payoff, some member of the step gains at least its level. *)
    Lemma level_is_least x s other y :
      efficient F G (embed F x) -> members s <> [] ->
      step_holds G prenucleolus x (first_basis G) s = true ->
      epsilon_core F G other y -> of_Q F (level s) <= other.
    Proof.
      intros Hx Hsome Hholds [Hefficient Hgains].
      assert (Hy : feasible F G prenucleolus y) by easy.
      assert (Hmember : forall weight C, In (weight, C) (members s) ->
                gain F G (embed F x) C <= gain F G y C -> of_Q F (level s) <= other).
      { intros weight C Hin Hno_better.
        destruct (member_facts _ _ _ _ _ _ _ Hholds Hin) as (_ & Hproper & _ & Hlevel).
        rewrite Qmult_1_r, <- (of_Q_equal F), <- gain_embed in Hlevel. rewrite <- Hlevel.
        exact (order_transitive F _ _ _ Hno_better (Hgains C Hproper)). }
      destruct (worse_or_same F G _ x y Hx Hy _ s Hholds (confined_first_basis F G _ x y Hx Hy))
        as [(weight & C & Hin & Hworse) | Hsame].
      - apply (Hmember weight C Hin), less_at_most, Hworse.
      - destruct (members s) as [| [weight C] rest]; [easy |].
        apply Forall_inv in Hsame. rewrite (rival_total F G _ x y Hx Hy) in Hsame.
        apply (Hmember weight C (in_eq _ _)), (rearrange (order_reflexive F 0)).
        cbn [snd] in Hsame. rewrite <- Hsame at 2. ring.
    Qed.
  End LowerBound.

  (** What [check_least_core] accepts is the least-core value. *)
  Theorem check_least_core_sound epsilon payoff balanced :
    check_least_core epsilon payoff balanced = true -> has_least_core_value G epsilon.
  Proof.
    intros [[Hsome Hholds]%andb_prop Hreached]%andb_prop F.
    apply (is_in_epsilon_core_sound F) in Hreached. split; [eauto |]. intros other y.
    refine (level_is_least F _ _ other y (proj1 Hreached) _ Hholds).
    cbn [members]. now intros ->.
  Qed.
End Check.

(** ** The sign of the least-core value says whether the core is empty *)

(** A payoff in the core would show that 0 can be reached. *)
Theorem positive_least_core G epsilon :
  0 < epsilon -> has_least_core_value G epsilon ->
  core_is_empty G /\ has_least_core_value G epsilon.
Proof.
  intros Hpositive Hleast. split; [| exact Hleast]. intros F y Hcore.
  exact (of_Q_positive F _ Hpositive (proj2 (Hleast F) _ y Hcore)).
Qed.

(** A payoff that reaches such a value is in the core. *)
Theorem nonpositive_least_core G epsilon :
  Qle_bool epsilon 0 = true -> has_least_core_value G epsilon ->
  core_is_not_empty G /\ has_least_core_value G epsilon.
Proof.
  intros Hnonpositive%Qle_bool_iff Hleast. split; [| exact Hleast]. intros F.
  destruct (Hleast F) as [(x & Hefficient & Hgains) _].
  exists x. split; [exact Hefficient |]. intros C HC.
  apply (order_transitive F _ _ _ (Hgains C HC)). now rewrite <- of_Q_0, of_Q_order.
Qed.
