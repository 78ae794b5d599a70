(** * Gains and feasibility, computed in the rationals, and the questions put to a game *)

From Coq Require Import List QArith Field Lia Bool.
From Exactnuc Require Import Definitions Arithmetic Vectors Spans.
Import ListNotations.

Definition computed_gain (G : game) (x : fractions) (C : coalition) : Q :=
  match kind G with
  | Profit => value G C - share x C
  | Cost => share x C - value G C
  end.

Definition is_efficient (G : game) (x : fractions) : bool :=
  (length (numerators x) =? players G)%nat
  && Qeq_bool (share x (everyone (players G))) (value G (everyone (players G))).

Definition is_individually_rational (G : game) (x : fractions) : bool :=
  forallb (fun i => Qle_bool (computed_gain G x (alone (players G) i)) 0) (seq 0 (players G)).

Definition left_side (c : constraint) (x : fractions) : Q :=
  let a := as_fractions (coefficients c) in
  dot (numerators a) (numerators x) # (denominator a * denominator x).

Definition is_satisfied (x : fractions) (c : constraint) : bool :=
  match relation c with
  | At_least => Qle_bool (right_side c) (left_side c x)
  | At_most => Qle_bool (left_side c x) (right_side c)
  | Exactly => Qeq_bool (left_side c x) (right_side c)
  end.

Definition is_feasible (G : game) (K : concept) (x : fractions) : bool :=
  is_efficient G x
  && implb (has_bounds K) (is_individually_rational G x)
  && forallb (is_satisfied x) (constraints K).

Definition is_less (p q : Q) : bool := negb (Qle_bool q p).

(** [is_less] decides the strict order. *)
Lemma is_less_spec p q : is_less p q = true <-> p < q.
Proof.
  unfold is_less. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff.
  split; [apply Qnot_le_lt | apply Qlt_not_le].
Qed.

(** ** Oracles

    A proof asks a game one kind of question: is the excess at most the ceiling, at every
    coalition over which the normal does not add up to 0? Each type of game has its own way to
    answer, and nothing else depends on the type. *)

Record question := { normal : vector; ceiling : Q }.

Definition affirmed (G : game) (w : coalition -> Q) (x : fractions) (q : question) : Prop :=
  forall C, length C = players G -> part (normal q) C <> 0%Z ->
    0 < w C /\ computed_gain G x C <= ceiling q * w C.

Record oracle (G : game) (w : coalition -> Q) := {
  affirms : fractions -> list question -> bool;
  affirms_sound : forall x questions,
    affirms x questions = true -> Forall (affirmed G w x) questions }.
Arguments affirms {G w}.
Arguments affirms_sound {G w}.

(** An oracle for plain excesses, from a sound answer to one question at a time. *)
Section OneAtATime.
  Variables (G : game) (answer : fractions -> question -> bool).

  Definition is_sound_answer : Prop := forall x q C,
    answer x q = true -> length C = players G -> part (normal q) C <> 0%Z ->
    computed_gain G x C <= ceiling q.

  (** A divisor of 1 is positive, and changes no ceiling. *)
  Lemma one_at_a_time_sound : is_sound_answer -> forall x questions,
    forallb (answer x) questions = true -> Forall (affirmed G (fun _ => 1) x) questions.
  Proof.
    intros Hsound x questions Hall. rewrite forallb_forall in Hall.
    apply Forall_forall. intros q Hq%Hall C Hlength Hnormal.
    rewrite Qmult_1_r. split; [reflexivity | now apply Hsound].
  Qed.

  Definition one_at_a_time (Hsound : is_sound_answer) : oracle G (fun _ => 1) :=
    {| affirms_sound := one_at_a_time_sound Hsound |}.
End OneAtATime.

(** ** The computations agree with the definitions, in every ordered field *)

Section Agreement.
  Variables (F : ordered_field) (G : game).
  Add Field the_field : (field_laws F).
  Local Open Scope field_scope.
  Notation of_Z := (of_Z F).
  Notation of_Q := (of_Q F).
  Local Hint Resolve denominator_nonzero : core.

  Definition embed (x : fractions) : list F :=
    map (fun i => of_Z i / of_Z (Zpos (denominator x))) (numerators x).

  (** A payoff is the same over a common denominator. *)
  Lemma embed_as_fractions l : map of_Q l = embed (as_fractions l).
  Proof.
    generalize (as_fractions_represents l). destruct (as_fractions l) as [a d].
    unfold represents, embed. cbn [numerators denominator].
    induction 1 as [| q i l' a' Hq _ IH]; [trivial |].
    cbn [map]. rewrite IH, <- of_Q_fraction. f_equal. now apply of_Q_equal.
  Qed.

  (** A product with the payoff can be taken on its numerators. *)
  Lemma product_embed x : forall a,
    product F a (embed x) = of_Q (dot a (numerators x) # denominator x).
  Proof.
    unfold embed. induction (numerators x) as [| j b IH]; intros [| i a]; cbn [map product dot].
    all: rewrite ?IH, !of_Q_fraction, ?of_Z_0, ?of_Z_plus, ?of_Z_times; now field.
  Qed.

  (** x(C) is the computed share. *)
  Lemma total_embed x C : total F (embed x) C = of_Q (share x C).
  Proof.
    transitivity (product F (spread 1 C) (embed x)).
    - rewrite product_spread, of_Z_1. ring.
    - now rewrite product_embed, dot_spread, Z.mul_1_l.
  Qed.

  (** The gain is the computed one. *)
  Lemma gain_embed x C : gain F G (embed x) C = of_Q (computed_gain G x C).
  Proof.
    unfold gain, computed_gain. destruct (kind G); now rewrite of_Q_minus, total_embed.
  Qed.

  (** Times their common denominator, a constraint's coefficients are whole numbers. *)
  Lemma inner_product_as_product l y :
    inner_product F l y
    = product F (numerators (as_fractions l)) y / of_Z (Zpos (denominator (as_fractions l))).
  Proof.
    generalize (as_fractions_represents l). destruct (as_fractions l) as [a d].
    unfold represents. cbn [numerators denominator]. intros Hrepresents. revert y.
    induction Hrepresents as [| q i l a Hq%(of_Q_equal F) _ IH]; intros [| e y].
    all: cbn [inner_product product]; rewrite ?IH, ?Hq, ?of_Q_fraction; now field.
  Qed.

  (** A constraint's left side is the computed one. *)
  Lemma left_side_embed c x : inner_product F (coefficients c) (embed x) = of_Q (left_side c x).
  Proof.
    unfold left_side. rewrite inner_product_as_product, product_embed, !of_Q_fraction.
    rewrite Pos2Z.inj_mul, of_Z_times. now field.
  Qed.

  (** [is_efficient] decides efficiency. *)
  Lemma is_efficient_spec x : is_efficient G x = true <-> efficient F G (embed x).
  Proof.
    unfold is_efficient, efficient. rewrite total_embed, of_Q_equal. unfold embed.
    now rewrite map_length, andb_true_iff, Nat.eqb_eq, Qeq_bool_iff.
  Qed.

  (** [is_individually_rational] decides the bounds. *)
  Lemma is_individually_rational_spec x :
    is_individually_rational G x = true <-> individually_rational F G (embed x).
  Proof.
    unfold is_individually_rational, individually_rational. rewrite forallb_forall.
    split; intros Hall i Hi.
    - rewrite gain_embed, <- of_Q_0. apply of_Q_order, Qle_bool_iff, Hall, in_seq. lia.
    - apply Qle_bool_iff, (of_Q_order F). rewrite <- gain_embed, of_Q_0.
      apply Hall. apply in_seq in Hi. lia.
  Qed.

  (** [is_satisfied] decides a constraint. *)
  Lemma is_satisfied_spec x c : is_satisfied x c = true <-> satisfies F (embed x) c.
  Proof.
    unfold is_satisfied, satisfies. rewrite left_side_embed. destruct (relation c).
    - now rewrite of_Q_order, Qle_bool_iff.
    - now rewrite of_Q_order, Qle_bool_iff.
    - now rewrite of_Q_equal, Qeq_bool_iff.
  Qed.

  (** So [is_feasible] decides feasibility. *)
  Lemma is_feasible_spec K x : is_feasible G K x = true <-> feasible F G K (embed x).
  Proof.
    unfold is_feasible, feasible.
    rewrite !andb_true_iff, implb_true_iff, forallb_forall.
    rewrite is_efficient_spec, is_individually_rational_spec, and_assoc.
    do 2 apply and_iff_compat_l. split; intros Hall c Hc; now apply is_satisfied_spec, Hall.
  Qed.

  (** An excess is compared with a level by multiplying out its positive divisor. *)
  Lemma excess_against_level K x C level : (0 < divisor K C)%Q ->
    (excess F G K (embed x) C <= of_Q level <-> (computed_gain G x C <= level * divisor K C)%Q)
    /\ (of_Q level <= excess F G K (embed x) C <-> (level * divisor K C <= computed_gain G x C)%Q).
  Proof.
    intros Hpositive%(of_Q_positive F). unfold excess. rewrite gain_embed.
    replace (of_Q level) with (of_Q (level * divisor K C) / of_Q (divisor K C)).
    - now rewrite !divide_inequality, !of_Q_order.
    - rewrite of_Q_times. field. now apply positive_nonzero.
  Qed.

  (** What an oracle affirms is a bound on the excesses. *)
  Lemma affirmed_excess K x q C :
    affirmed G (divisor K) x q -> In C (proper_coalitions (players G)) ->
    part (normal q) C <> 0%Z -> excess F G K (embed x) C <= of_Q (ceiling q).
  Proof.
    intros Haffirmed Hlength%proper_length Hnormal.
    destruct (Haffirmed C Hlength Hnormal) as [Hpositive Hgain].
    now apply (excess_against_level K x C _ Hpositive).
  Qed.
End Agreement.
