(** * The oracle for a vote

    A losing coalition's excess is less than a winner's would be. So it is enough that every
    coalition is paid at least 0 - ceiling, and every winning one at least 1 - ceiling. *)

From Coq Require Import List QArith Lia Lqa Bool.
From Exactnuc Require Import Definitions Vectors Spans Excesses Demands Search.
Import ListNotations.
Local Open Scope Z_scope.

(** ** Rules in whole numbers *)

Record whole_rule := { votes : vector; needed : Z }.

Definition in_whole_numbers (r : rule) : whole_rule :=
  let w := as_fractions (weights r) in
  {| votes := numerators w; needed := numerator_needed (quota r) (denominator w) |}.

Definition passed (C : coalition) (r : whole_rule) : Prop := needed r <= part (votes r) C.

(** Whoever meets a rule passes it in whole numbers. *)
Lemma meets_passed C r : meets C r = true -> passed C (in_whole_numbers r).
Proof.
  intros Hmeets%Qle_bool_iff. rewrite sum_as_share in Hmeets. now apply numerator_needed_spec.
Qed.

(** The same for an alternative. *)
Lemma all_passed C rules :
  forallb (meets C) rules = true -> Forall (passed C) (map in_whole_numbers rules).
Proof.
  rewrite forallb_forall, Forall_map, Forall_forall. auto using meets_passed.
Qed.

(** ** Rules that follow from a rule *)

(** No player needs more votes than the quota. *)
Definition capped (r : whole_rule) : whole_rule :=
  let cap := Z.max 0 (needed r) in
  {| votes := map (fun i => Z.min cap (Z.max 0 i)) (votes r); needed := needed r |}.

(** Members who lose votes to the cap reach it by themselves. *)
Lemma part_capped cap a : 0 <= cap -> forall C,
  Z.min cap (Z.max 0 (part a C)) <= part (map (fun i => Z.min cap (Z.max 0 i)) a) C.
Proof.
  intros Hcap. induction a as [| i a IH]; intros C; [cbn; lia |].
  specialize (IH (tl C)). destruct C as [| [] C]; cbn [map part tl] in *; lia.
Qed.

(** So whoever passes a rule passes the capped one. *)
Lemma capped_passed C r : passed C r -> passed C (capped r).
Proof.
  unfold passed, capped. cbn [votes needed].
  pose proof (part_capped _ (votes r) (Z.le_max_l 0 (needed r)) C). lia.
Qed.

(** The players who are paid nothing may as well all join. The others must bring the rest. *)
Definition among_the_paid (pay : vector) (r : whole_rule) : whole_rule :=
  let paid := map (fun p => if 0 <? fst p then snd p else 0) (combine pay (votes r)) in
  {| votes := paid; needed := needed r - norm (add (votes r) (multiple (-1) paid)) |}.

(** The unpaid bring at most all their votes. *)
Lemma among_the_paid_passed pay C r : passed C r -> passed C (among_the_paid pay r).
Proof.
  unfold passed, among_the_paid. cbn [votes needed]. set (paid := map _ (combine _ _)).
  pose proof (part_at_most_norm (add (votes r) (multiple (-1) paid)) C) as Hunpaid.
  rewrite part_add, part_multiple in Hunpaid. lia.
Qed.

(** The quota, rounded up to a multiple of the votes' common divisor. *)
Definition rounded_up (r : whole_rule) : whole_rule :=
  let g := common_divisor (votes r) in
  if g <=? 1 then r else {| votes := votes r; needed := - (- needed r / g) * g |}.

(** What divides each entry divides their sum. *)
Lemma part_divisible g a : Forall (Z.divide g) a -> forall C, (g | part a C).
Proof.
  induction 1 as [| i a Hi _ IH]; intros [| [] C]; cbn; auto using Z.divide_0_r, Z.divide_add_r.
Qed.

(** No coalition's votes lie between the two quotas. *)
Lemma rounded_up_passed C r : passed C r -> passed C (rounded_up r).
Proof.
  unfold rounded_up. destruct (part_divisible _ _ (common_divisor_divides (votes r)) C) as [k Hk].
  set (g := common_divisor (votes r)) in *. destruct (Z.leb_spec g 1) as [| Hg]; [trivial |].
  unfold passed. cbn [votes needed]. rewrite Hk. intros Hpassed.
  apply Z.mul_le_mono_nonneg_r; [lia |].
  pose proof (Z.div_le_lower_bound (- needed r) g (- k)). lia.
Qed.

(** ** The bound for large weights

    Put a price on a vote: all the pay over all the votes. A winning coalition is paid at least
    the price of the quota, less whatever players are paid below their votes' price. Where pay is
    in proportion to the votes, nothing is taken off, and there is no need to search. *)

Definition sum_of_all (a : vector) : Z := fold_right Z.add 0 a.
Definition sum_of_negatives (a : vector) : Z := fold_right (fun i => Z.add (Z.min 0 i)) 0 a.

(** No coalition has less than the negative entries. *)
Lemma sum_of_negatives_least a : forall C, sum_of_negatives a <= part a C.
Proof.
  unfold sum_of_negatives. induction a as [| i a IH]; intros C; [easy |].
  pose proof (IH (tl C)). destruct a, C as [| [] C]; cbn in *; lia.
Qed.

Definition price_suffices (pay : vector) (least : Z) (r : whole_rule) : bool :=
  let all_pay := sum_of_all pay in
  let all_votes := sum_of_all (votes r) in
  let surplus := add (multiple all_votes pay) (multiple (- all_pay) (votes r)) in
  (0 <=? all_pay) && (0 <? all_votes)
  && (all_votes * (least - 1) <? all_pay * needed r + sum_of_negatives surplus).

(** Pay is whole, so to be above least - 1 is enough. *)
Lemma price_suffices_sound pay least r C :
  price_suffices pay least r = true -> passed C r -> least <= part pay C.
Proof.
  unfold price_suffices, passed. rewrite !andb_true_iff, Z.leb_le, !Z.ltb_lt.
  set (surplus := add _ _). intros [[Hpay Hvotes] Hbound] Hpassed.
  pose proof (sum_of_negatives_least surplus C) as Hsurplus.
  unfold surplus in Hsurplus at 2. rewrite part_add, !part_multiple in Hsurplus.
  apply (Z.mul_le_mono_nonneg_l _ _ _ Hpay) in Hpassed.
  apply Z.lt_pred_le, (Z.mul_lt_mono_pos_l _ _ _ Hvotes). lia.
Qed.

(** ** The order of reading

    Any order is sound. Votes are decided soonest if those players come first who weigh most
    against what a rule can spare, as one with a veto does. *)

Definition importance (rules : list whole_rule) (i : nat) : Z :=
  let spare r := Z.max 0 (sum_of_all (votes r) - needed r) in
  sum_of_all (map (fun r => 2 ^ 32 * nth i (votes r) 0 / (spare r + 1)) rules).

Fixpoint place (p : Z * nat) (sorted : list (Z * nat)) : list (Z * nat) :=
  match sorted with
  | [] => [p]
  | q :: rest => if fst q <=? fst p then p :: sorted else q :: place p rest
  end.

Definition reading_order (n : nat) (rules : list whole_rule) : list nat :=
  map snd (fold_right (fun i => place (importance rules i, i)) [] (seq 0 n)).

(** Placing a player adds its term, wherever it goes. *)
Lemma over_place f p sorted :
  over_players f (map snd (place p sorted)) = f (snd p) + over_players f (map snd sorted).
Proof.
  induction sorted as [| q rest IH]; cbn; [trivial |]. destruct (fst q <=? fst p); cbn; lia.
Qed.

(** So the order changes no sum. *)
Lemma over_reading_order f n rules :
  over_players f (reading_order n rules) = over_players f (seq 0 n).
Proof.
  unfold reading_order. induction (seq 0 n) as [| i later IH]; [trivial |].
  cbn [fold_right]. now rewrite over_place, IH.
Qed.

(** A sum over the positions after the first. *)
Lemma over_shifted f l : over_players f (map S l) = over_players (fun i => f (S i)) l.
Proof. induction l; cbn; congruence. Qed.

(** Before any player is read, the unread members are the whole coalition. *)
Lemma unread_part_at_first rules C a : unread_part a C (reading_order (length C) rules) = part a C.
Proof.
  unfold unread_part. rewrite over_reading_order. revert a.
  induction C as [| member C IH]; intros a; [now destruct a |].
  cbn [length seq over_players]. rewrite <- seq_shift, over_shifted.
  destruct a as [| i a].
  - cbn [nth part]. replace (over_players _ _) with 0; [now destruct member |].
    clear. induction (seq 0 (length C)) as [| j l IH]; cbn; [| destruct (nth j C false)]; trivial.
  - cbn [nth part]. rewrite IH. now destruct member.
Qed.

(** ** One alternative *)

Section Alternative.
  Variables (n : nat) (rules : list whole_rule) (pay normal : vector) (least : Z).

  Definition search_suffices : bool :=
    forallb (forallb (Z.leb 0)) (map votes rules)
    && search (map votes rules) pay normal (reading_order n rules)
              [ (map (fun r => Z.to_N (needed r)) rules, first_demand least) ].

  Definition winners_are_paid : bool :=
    let is_dear r := price_suffices pay least (rounded_up (among_the_paid pay (capped r))) in
    if existsb is_dear rules then true else search_suffices.

  Variable C : coalition.
  Hypothesis C_length : length C = n.
  Hypothesis C_wins : Forall (passed C) rules.

  (** A winning coalition supplies what is lacking at the start. *)
  Lemma supplied_at_first order :
    (forall a, unread_part a C order = part a C) -> Forall (Forall (Z.le 0)) (map votes rules) ->
    supplied (map votes rules) C order (map (fun r => Z.to_N (needed r)) rules).
  Proof.
    intros Hwhole. unfold supplied.
    induction C_wins as [| r others Hpassed Hrest IH]; [constructor |].
    intros [Hvotes%(unread_part_nonnegative C _ order) Hothers]%Forall_cons_iff.
    constructor; [| exact (IH Hrest Hothers)]. unfold passed in Hpassed. rewrite Hwhole in *. lia.
  Qed.

  (** So the search covers it. *)
  Lemma search_suffices_sound : search_suffices = true -> part normal C <> 0 -> least <= part pay C.
  Proof.
    unfold search_suffices. rewrite <- C_length. intros [Hsigns Hsearch]%andb_prop.
    assert (Hnonnegative : Forall (Forall (Z.le 0)) (map votes rules)).
    { rewrite forallb_forall in Hsigns. apply Forall_forall. intros w Hw%Hsigns.
      rewrite forallb_forall in Hw. apply Forall_forall. intros i Hi. now apply Z.leb_le, Hw. }
    pose proof (supplied_at_first _ (unread_part_at_first rules C) Hnonnegative) as Hsupplied.
    destruct (search_sound _ _ _ C Hnonnegative _ _ _ _ Hsearch (in_eq _ _) Hsupplied) as [Hmet _].
    now rewrite !unread_part_at_first in Hmet.
  Qed.

  (** Either the bound or the search shows that it is paid enough. *)
  Lemma winners_are_paid_sound :
    winners_are_paid = true -> part normal C <> 0 -> least <= part pay C.
  Proof.
    unfold winners_are_paid. destruct (existsb _ rules) eqn:Hprice; [| exact search_suffices_sound].
    intros _ _. apply existsb_exists in Hprice as (r & Hr & Hprice).
    apply (price_suffices_sound _ _ _ _ Hprice), rounded_up_passed, among_the_paid_passed.
    now apply capped_passed, (proj1 (Forall_forall _ _) C_wins).
  Qed.
End Alternative.

(** ** The whole vote *)

Section Vote.
  Variables (n : nat) (alternatives : list (list rule)).

  Definition voting_answer (x : fractions) (q : question) : bool :=
    let least := numerator_needed (1 - ceiling q) (denominator x) in
    all_are_paid x (normal q) (- ceiling q)
    && forallb (fun rules =>
                  winners_are_paid n (map in_whole_numbers rules) (numerators x) (normal q) least)
               alternatives.

  (** The first test covers the losers, and the second the winners. *)
  Lemma voting_answer_sound : is_sound_answer (voting n alternatives) voting_answer.
  Proof.
    intros x q C [Hall Hwinners]%andb_prop Hlength Hnormal.
    unfold computed_gain. cbn [voting table kind value].
    destruct (existsb _ alternatives) eqn:Hwins.
    - apply existsb_exists in Hwins as (rules & Hrules & Hpassed%all_passed).
      rewrite forallb_forall in Hwinners.
      assert (Hpaid : (1 - ceiling q <= share x C)%Q); [| lra].
      apply numerator_needed_spec.
      exact (winners_are_paid_sound _ _ _ _ _ C Hlength Hpassed (Hwinners _ Hrules) Hnormal).
    - pose proof (all_are_paid_sound _ _ _ C Hall Hnormal). lra.
  Qed.

  Definition voting_oracle := one_at_a_time _ _ voting_answer_sound.
End Vote.
