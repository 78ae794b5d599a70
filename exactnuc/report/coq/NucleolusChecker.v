(** * Checking that a payoff is, or is not, the nucleolus

    The proof meets each rival directly, so it needs no theorem that a nucleolus exists. *)

From Coq Require Import List QArith Field Lia Bool.
From Exactnuc Require Import Definitions Arithmetic Lexicographic Vectors Spans Excesses Steps.
Import ListNotations.

(** Why a payoff is not the nucleolus. Where the payoffs differ, no excess at the better one is
    above its worst, while the witness has more than that at the refuted one. *)
Inductive refutation :=
  | Not_feasible
  | Beaten (better : list Q) (worst : Q) (witness : coalition).

(** A vector that adds up to 0 only over coalitions that x and y pay alike. *)
Definition difference (x y : fractions) : vector :=
  add (multiple (Zpos (denominator y)) (numerators x))
      (multiple (- Zpos (denominator x)) (numerators y)).

Section Check.
  Variables (K : concept) (G : game) (O : oracle G (divisor K)).
  Let n := players G.

  Definition next_basis (B : list vector) (s : step) : list vector :=
    let Cs := map snd (members s) in
    match inverse s with
    | None => fold_left eliminate Cs B
    | Some rows => if has_full_rank n rows (everyone n :: Cs) then [] else B
    end.

  (** If the steps hold and use up the basis, the questions that remain for the game: at each
      step, is no excess outside the span so far above the level? *)
  Fixpoint questions_of (x : fractions) (B : list vector) (steps : list step) :=
    match steps with
    | [] => match B with [] => Some [] | _ => None end
    | s :: later =>
        if step_holds G K x B s then
          option_map (cons {| normal := pack B; ceiling := level s |})
                     (questions_of x (next_basis B s) later)
        else None
    end.

  Definition check_proof (payoff : list Q) (steps : list step) : bool :=
    let x := as_fractions payoff in
    match questions_of x (first_basis G) steps with
    | Some questions => is_feasible G K x && affirms O x questions
    | None => false
    end.

  Definition check_refutation (payoff : list Q) (reason : refutation) : bool :=
    let x := as_fractions payoff in
    match reason with
    | Not_feasible => negb (is_feasible G K x)
    | Beaten better worst C =>
        let y := as_fractions better in
        is_feasible G K y && is_proper_among n C && negb (part (difference x y) C =? 0)%Z
        && is_less (worst * divisor K C) (computed_gain G x C)
        && affirms O y [ {| normal := difference x y; ceiling := worst |} ]
    end.

  (** ** A proof is sound *)

  Section Rival.
    Variable F : ordered_field.
    Add Field the_field : (field_laws F).
    Local Open Scope field_scope.

    Variables (x : fractions) (y : list F).
    Hypothesis x_efficient : efficient F G (embed F x).
    Hypothesis y_feasible : feasible F G K y.
    Let d := advantage F G y (embed F x).
    Let x_wins :=
      lexicographically_less F (sorted_excesses F G K (embed F x)) (sorted_excesses F G K y).

    (** A member for which the rival is worse decides: every other coalition has the same excess
        at both payoffs, or lies outside the span and so is at most at the member's level. *)
    Lemma worse_member_decides B s weight C :
      step_holds G K x B s = true -> confined F d B ->
      affirmed G (divisor K) x {| normal := pack B; ceiling := level s |} ->
      In (weight, C) (members s) -> gain F G (embed F x) C < gain F G y C -> x_wins.
    Proof.
      intros Hholds Hconfined Hlargest Hin Hworse.
      destruct (member_facts G K x B s _ _ Hholds Hin) as (_ & Hproper & Hpositive & Hlevel).
      assert (Hless : excess F G K (embed F x) C < excess F G K y C).
      { unfold excess. now rewrite divide_inequality by now apply of_Q_positive. }
      assert (Hreached : of_Q F (level s) <= excess F G K (embed F x) C).
      { apply (excess_against_level F G K x C _ Hpositive). rewrite Hlevel. apply Qle_refl. }
      apply (sorted_less F _ _ C _ Hproper Hless). intros T HT.
      destruct (Z.eq_dec (part (pack B) T) 0) as [Hinside | Houtside].
      - left. apply (confined_pack F d B T Hconfined) in Hinside.
        unfold d in Hinside. rewrite (rival_total F G K) in Hinside by trivial.
        unfold excess. f_equal.
        replace (gain F G y T) with (gain F G y T + 0) by ring. rewrite <- Hinside. ring.
      - right. pose proof (affirmed_excess F G K x _ T Hlargest HT Houtside) as Hbelow.
        intros Habove. apply Hless. eauto using order_transitive.
    Qed.

    (** A rival that is the same on a step is confined to the next basis. *)
    Lemma confined_next_basis B s :
      confined F d B -> Forall (fun C => total F d C = 0) (map snd (members s)) ->
      confined F d (next_basis B s).
    Proof.
      intros Hconfined Hzero. unfold next_basis.
      destruct (inverse s) as [rows |]; [| now apply confined_eliminate_all].
      destruct (has_full_rank n rows _) eqn:Hrank; [| exact Hconfined].
      apply (confined_full_rank F d rows (everyone n :: map snd (members s))).
      - unfold d. now rewrite (rival_length F G K).
      - constructor; [now apply (rival_everyone F G K) | exact Hzero].
    Qed.

    (** At some step the rival loses, or else it is confined ever more, until it is x. *)
    Lemma rival_loses_or_is_x steps : forall B questions,
      questions_of x B steps = Some questions -> Forall (affirmed G (divisor K) x) questions ->
      confined F d B -> x_wins \/ y = embed F x.
    Proof.
      induction steps as [| s later IH]; cbn [questions_of].
      - intros [| b B] questions [=] _ Hconfined. right.
        apply (no_advantage F G); [now apply (same_length F G K) | exact Hconfined].
      - intros B questions Hquestions Haffirmed Hconfined.
        destruct (step_holds G K x B s) eqn:Hholds; [| easy].
        destruct (questions_of x _ later) as [rest |] eqn:Hlater; [| easy].
        injection Hquestions as <-. apply Forall_cons_iff in Haffirmed as [Hlargest Hrest].
        destruct (worse_or_same F G K x y x_efficient y_feasible B s Hholds Hconfined)
          as [(weight & C & Hin & Hworse) | Hsame].
        + left. now apply (worse_member_decides B s weight C).
        + apply (IH _ _ Hlater Hrest). now apply confined_next_basis.
    Qed.
  End Rival.

  (** What [check_proof] accepts is the nucleolus. *)
  Theorem check_proof_sound payoff steps : check_proof payoff steps = true -> is_the K G payoff.
  Proof.
    unfold check_proof. intros Hcheck F. rewrite embed_as_fractions.
    set (x := as_fractions payoff) in *.
    destruct (questions_of x _ steps) as [questions |] eqn:Hsteps; [| easy].
    apply andb_prop in Hcheck as [Hfeasible%(is_feasible_spec F) Haffirmed%affirms_sound].
    split; [exact Hfeasible |]. intros y Hy Hdifferent. destruct Hfeasible as [Hefficient _].
    pose proof (confined_first_basis F G K x y Hefficient Hy) as Hconfined.
    now destruct (rival_loses_or_is_x F x y Hefficient Hy steps _ _ Hsteps Haffirmed Hconfined).
  Qed.

  (** ** A refutation is sound *)

  (** A coalition that is paid alike has the same excess. *)
  Lemma same_excess F x y C : part (difference x y) C = 0%Z ->
    excess F G K (embed F y) C = excess F G K (embed F x) C.
  Proof.
    unfold difference. rewrite part_add, !part_multiple. intros Hzero.
    unfold excess, gain. rewrite !total_embed.
    replace (of_Q F (share y C)) with (of_Q F (share x C)); [trivial |].
    apply of_Q_equal. unfold Qeq, share. cbn [Qnum Qden]. lia.
  Qed.

  (** The one lemma, with the witness as the coalition that decides. *)
  Lemma beaten_by F x y worst C :
    In C (proper_coalitions n) -> part (difference x y) C <> 0%Z ->
    worst * divisor K C < computed_gain G x C ->
    affirmed G (divisor K) y {| normal := difference x y; ceiling := worst |} ->
    lexicographically_less F
      (sorted_excesses F G K (embed F y)) (sorted_excesses F G K (embed F x)).
  Proof.
    intros Hproper Hmoved Hwitness Haffirmed.
    destruct (Haffirmed C (proper_length _ _ Hproper) Hmoved) as [Hpositive _].
    assert (Hbelow : forall T, In T (proper_coalitions n) -> part (difference x y) T <> 0%Z ->
                     (excess F G K (embed F y) T < excess F G K (embed F x) C)%F).
    { intros T HT Hdiffers Habove. apply (Qlt_not_le _ _ Hwitness).
      apply (excess_against_level F G K x C _ Hpositive), (order_transitive F _ _ _ Habove).
      exact (affirmed_excess F G K y _ T Haffirmed HT Hdiffers). }
    apply (sorted_less F _ _ C _ Hproper (Hbelow C Hproper Hmoved)). intros T HT.
    destruct (Z.eq_dec (part (difference x y) T) 0); auto using same_excess.
  Qed.

  (** What [check_refutation] accepts is not the nucleolus. *)
  Theorem check_refutation_sound payoff reason :
    check_refutation payoff reason = true -> is_not_the K G payoff.
  Proof.
    unfold check_refutation. intros Hcheck F. rewrite embed_as_fractions.
    set (x := as_fractions payoff) in *. intros [Hfeasible Hminimum].
    destruct reason as [| better worst C].
    - apply is_feasible_spec in Hfeasible. now rewrite Hfeasible in Hcheck.
    - set (y := as_fractions better) in *.
      rewrite !andb_true_iff, negb_true_iff, Z.eqb_neq, is_less_spec in Hcheck.
      destruct Hcheck as [[[[Hy%(is_feasible_spec F) Hproper] Hmoved] Hwitness] Haffirms].
      apply in_proper_coalitions in Hproper. apply affirms_sound, Forall_inv in Haffirms.
      pose proof (beaten_by F x y worst C Hproper Hmoved Hwitness Haffirms) as Hbeaten.
      apply (lexicographic_asymmetric F _ _ Hbeaten), (Hminimum _ Hy).
      intros Hsame. rewrite Hsame in Hbeaten.
      exact (lexicographic_asymmetric F _ _ Hbeaten Hbeaten).
  Qed.
End Check.
