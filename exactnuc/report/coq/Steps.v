(** * One step of a proof: balanced coalitions at one level of excess *)

From Coq Require Import List QArith Field Lia Bool.
From Exactnuc Require Import Definitions Arithmetic Vectors Spans Excesses.
Import ListNotations.

(** A weight on a tight inequality, which is named by its position, from 0.
    That of a constraint multiplies its coefficients, as whole numbers. *)
Inductive support := Bound (weight : Z) (player : nat) | Constraint (weight : Z) (index : nat).

Record step := {
  level : Q;
  members : list (Z * coalition);  (** each with its weight *)
  supports : list support;
  inverse : option (list vector) }.  (** of the matrix of everyone and the members, rounded *)

Definition sign (G : game) : Z := match kind G with Profit => 1 | Cost => -1 end.

Section Check.
  Variables (G : game) (K : concept) (x : fractions).
  Let n := players G.

  Definition is_at_level (level : Q) (member : Z * coalition) : bool :=
    let (weight, C) := member in
    (0 <? weight)%Z && is_proper_among n C && is_less 0 (divisor K C)
    && Qeq_bool (computed_gain G x C) (level * divisor K C).

  Definition has_right_sign (weight : Z) (c : constraint) : bool :=
    match relation c with
    | At_least => (0 <=? sign G * weight)%Z
    | At_most => (sign G * weight <=? 0)%Z
    | Exactly => true
    end.

  Definition is_tight (s : support) : bool :=
    match s with
    | Bound weight i =>
        has_bounds K && (i <? n)%nat && (0 <=? weight)%Z
        && Qeq_bool (computed_gain G x (alone n i)) 0
    | Constraint weight k =>
        match nth_error (constraints K) k with
        | Some c => has_right_sign weight c && Qeq_bool (left_side c x) (right_side c)
        | None => false
        end
    end.

  Definition support_vector (s : support) : vector :=
    match s with
    | Bound weight i => spread weight (alone n i)
    | Constraint weight k =>
        match nth_error (constraints K) k with
        | Some c => multiple weight (numerators (as_fractions (coefficients c)))
        | None => []
        end
    end.

  Definition supports_sum (l : list support) : vector :=
    fold_right (fun s => add (support_vector s)) [] l.

  (** The step is balanced if its weighted sum lies in the span of the coalitions so far. *)
  Definition step_holds (B : list vector) (s : step) : bool :=
    let balance := add (weighted_sum (members s)) (supports_sum (supports s)) in
    forallb (is_at_level (level s)) (members s)
    && forallb is_tight (supports s)
    && forallb (fun b => (dot balance b =? 0)%Z) B.

  Definition first_basis : list vector := eliminate (identity n) (everyone n).
End Check.

(** ** What a step says about a rival *)

Section Rival.
  Variables (F : ordered_field) (G : game) (K : concept).
  Add Field the_field : (field_laws F).
  Local Open Scope field_scope.
  Notation of_Z := (of_Z F).
  Notation of_Q := (of_Q F).
  Notation total := (total F).
  Notation product := (product F).

  (** How much better off each player is at y than at x. *)
  Fixpoint advantage (y x : list F) : list F :=
    match y, x with
    | b :: y', a :: x' => of_Z (sign G) * (b - a) :: advantage y' x'
    | _, _ => []
    end.

  (** It has an entry for each player. *)
  Lemma advantage_length y : forall x, length y = length x -> length (advantage y x) = length y.
  Proof. induction y as [| b y IH]; intros [| a x] [=]; cbn; auto. Qed.

  (** It is linear in the two payoffs. *)
  Lemma product_advantage y : forall x a, length y = length x ->
    product a (advantage y x) = of_Z (sign G) * (product a y - product a x).
  Proof.
    induction y as [| b y IH]; intros [| e x] [| i a] [=]; cbn [advantage Spans.product].
    all: rewrite ?IH by trivial; ring.
  Qed.

  (** A coalition gains less by leaving y, by just its advantage there. *)
  Lemma total_advantage y x C : length y = length x ->
    total (advantage y x) C = gain F G x C - gain F G y C.
  Proof.
    intros Hlength. pose proof (product_advantage y x (spread 1 C) Hlength) as Hproduct.
    rewrite !product_spread, of_Z_1 in Hproduct.
    replace (total (advantage y x) C) with (1 * total (advantage y x) C) by ring.
    rewrite Hproduct. unfold gain, sign. destruct (kind G).
    - rewrite of_Z_1. ring.
    - rewrite (of_Z_opposite F 1 : of_Z (-1) = _), of_Z_1. ring.
  Qed.

  (** Only the zero vector is confined by the empty basis. *)
  Lemma no_advantage y x : length y = length x -> confined F (advantage y x) [] -> y = x.
  Proof.
    intros Hlength Hconfined. apply (nth_ext _ _ 0 0 Hlength). intros i _.
    specialize (Hconfined (unit_vector i) (Forall_nil _)).
    rewrite product_advantage, !product_unit_vector in Hconfined by trivial.
    apply cancel_whole in Hconfined; [| unfold sign; now destruct (kind G)].
    replace (nth i y 0) with (nth i y 0 - nth i x 0 + nth i x 0) by ring.
    rewrite Hconfined. ring.
  Qed.

  Variables (x : fractions) (y : list F).
  Hypothesis x_efficient : efficient F G (embed F x).
  Hypothesis y_feasible : feasible F G K y.
  Let d := advantage y (embed F x).

  (** Both payoffs have a share for each player. *)
  Lemma same_length : length y = length (embed F x).
  Proof. destruct x_efficient as [-> _]. apply y_feasible. Qed.

  (** So has d. *)
  Lemma rival_length : length d = players G.
  Proof. unfold d. rewrite advantage_length by apply same_length. apply y_feasible. Qed.

  (** d(C) is the fall in C's gain. *)
  Lemma rival_total C : total d C = gain F G (embed F x) C - gain F G y C.
  Proof. apply total_advantage, same_length. Qed.

  (** Both are efficient, so d is 0 on everyone. *)
  Lemma rival_everyone : total d (everyone (players G)) = 0.
  Proof.
    rewrite rival_total. unfold gain.
    destruct x_efficient as [_ ->], y_feasible as [[_ ->] _]. ring.
  Qed.

  (** So d starts confined. *)
  Lemma confined_first_basis : confined F d (first_basis G).
  Proof.
    apply confined_eliminate; [| exact rival_everyone].
    rewrite <- rival_length. apply confined_at_first.
  Qed.

  (** The rival meets a constraint that is tight at x, so it cannot lie on the wrong side. *)
  Lemma constraint_nonnegative weight c :
    satisfies F y c -> has_right_sign G weight c = true -> left_side c x == right_side c ->
    0 <= product (multiple weight (numerators (as_fractions (coefficients c)))) d.
  Proof.
    intros Hsatisfies Hsign Htight%(of_Q_equal F). rewrite <- left_side_embed in Htight.
    set (scale := Zpos (denominator (as_fractions (coefficients c)))).
    replace (product _ d) with (of_Z (sign G * weight * scale)
                                * (inner_product F (coefficients c) y - of_Q (right_side c))).
    2: { unfold d. rewrite product_multiple, product_advantage by apply same_length.
         rewrite <- Htight, !inner_product_as_product, !of_Z_times. fold scale.
         field. apply denominator_nonzero. }
    unfold satisfies, has_right_sign in *. destruct (relation c).
    - assert (Hfactor : 0 <= of_Z (sign G * weight * scale)) by (apply of_Z_nonnegative; lia).
      apply (rearrange (scale_inequality Hfactor Hsatisfies)). ring.
    - assert (Hfactor : 0 <= of_Z (- (sign G * weight * scale))) by (apply of_Z_nonnegative; lia).
      apply (rearrange (scale_inequality Hfactor Hsatisfies)). rewrite of_Z_opposite. ring.
    - rewrite Hsatisfies. apply (rearrange (order_reflexive F 0)). ring.
  Qed.

  (** The same goes for a tight bound, and so for every support. *)
  Lemma support_nonnegative s : is_tight G K x s = true -> 0 <= product (support_vector G K s) d.
  Proof.
    destruct y_feasible as (_ & Hbounds & Hconstraints).
    destruct s as [weight i | weight k]; cbn [is_tight support_vector].
    - rewrite !andb_true_iff, Nat.ltb_lt, Z.leb_le, Qeq_bool_iff, <- (of_Q_equal F).
      intros [[[Hbounded Hi] Hweight] Htight].
      rewrite product_spread, rival_total, gain_embed, Htight, of_Q_0.
      apply order_times; [now apply of_Z_nonnegative |].
      apply (rearrange (Hbounds Hbounded i Hi)). ring.
    - destruct (nth_error (constraints K) k) as [c |] eqn:Hc; [| easy].
      rewrite andb_true_iff, Qeq_bool_iff. intros [Hsign Htight].
      apply constraint_nonnegative; eauto using nth_error_In.
  Qed.

  (** And so for their sum. *)
  Lemma supports_nonnegative l :
    forallb (is_tight G K x) l = true -> 0 <= product (supports_sum G K l) d.
  Proof.
    induction l as [| s l IH]; cbn [forallb supports_sum fold_right].
    - intros _. apply order_reflexive.
    - intros [Hs Hrest]%andb_prop. rewrite product_add.
      apply sum_nonnegative; [now apply support_nonnegative | now apply IH].
  Qed.

  (** What a step that holds says of each member. *)
  Lemma member_facts B s weight C : step_holds G K x B s = true -> In (weight, C) (members s) ->
    (0 < weight)%Z /\ In C (proper_coalitions (players G)) /\ (0 < divisor K C)%Q
    /\ computed_gain G x C == level s * divisor K C.
  Proof.
    unfold step_holds. rewrite !andb_true_iff, forallb_forall. intros [[Hmembers _] _] HC%Hmembers.
    unfold is_at_level in HC.
    rewrite !andb_true_iff, Z.ltb_lt, is_less_spec, Qeq_bool_iff, <- in_proper_coalitions in HC.
    tauto.
  Qed.

  (** Either the rival is worse for some member, or balance makes it the same for all. *)
  Lemma worse_or_same B s : step_holds G K x B s = true -> confined F d B ->
    (exists weight C, In (weight, C) (members s) /\ gain F G (embed F x) C < gain F G y C)
    \/ Forall (fun C => total d C = 0) (map snd (members s)).
  Proof.
    intros Hholds Hconfined.
    destruct (Forall_Exists_dec _ (fun m => compare F 0 (total d (snd m))) (members s))
      as [Hnone_worse | Hsome_worse].
    - right. destruct (nonnegative_terms F d (members s)) as [Hmembers Hzero].
      { rewrite Forall_forall in *. intros [weight C] Hin.
        split; [apply (member_facts B s _ _ Hholds Hin) | now apply Hnone_worse]. }
      apply andb_prop in Hholds as [[_ Hsupports%supports_nonnegative]%andb_prop Hbalanced].
      apply Hzero, (sum_zero F _ _ Hmembers Hsupports).
      rewrite <- product_add. apply Hconfined, Forall_forall.
      rewrite forallb_forall in Hbalanced. intros b Hb. now apply Z.eqb_eq, Hbalanced.
    - left. apply Exists_exists in Hsome_worse as ([weight C] & Hin & Hworse).
      exists weight, C. split; [exact Hin |]. intros Hle.
      apply Hworse, (rearrange Hle). cbn [snd]. rewrite rival_total. ring.
  Qed.
End Rival.
