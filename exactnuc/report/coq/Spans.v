(** * What follows when a vector d of the field is 0 on some coalitions

    d will be the difference between a rival and the payoff. The checker keeps a basis B of the
    whole-number vectors that are 0 on those coalitions, and d is confined to its span. *)

From Coq Require Import List QArith Field Lia Bool.
From Exactnuc Require Import Definitions Arithmetic Vectors.
Import ListNotations.
Local Open Scope Z_scope.

(** ** Elimination *)

Definition identity (n : nat) : list vector := map unit_vector (seq 0 n).

Definition orthogonal (a : vector) (B : list vector) : Prop := Forall (fun b => dot a b = 0) B.

(** Dividing by the greatest common divisor keeps the numbers small. *)
Fixpoint common_divisor (b : vector) : Z :=
  match b with
  | [] => 0
  | i :: rest => let g := common_divisor rest in if g =? 1 then 1 else Z.gcd i g
  end.

Definition primitive (b : vector) : vector :=
  let g := common_divisor b in if g <=? 1 then b else map (fun i => i / g) b.

(** b, less a multiple of the pivot, so that it is 0 on C. The pivot's sum over C is s. *)
Definition clear (C : coalition) (pivot : vector) (s : Z) (b : vector) : vector :=
  let t := part b C in
  if t =? 0 then b else primitive (add (multiple s b) (multiple (- t) pivot)).

(** The basis after one more coalition. *)
Fixpoint eliminate (B : list vector) (C : coalition) : list vector :=
  match B with
  | [] => []
  | pivot :: rest =>
      let s := part pivot C in
      if s =? 0 then pivot :: eliminate rest C else map (clear C pivot s) rest
  end.

(** It divides every entry. *)
Lemma common_divisor_divides b : Forall (Z.divide (common_divisor b)) b.
Proof.
  induction b as [| i b IH]; [constructor |]. cbn [common_divisor].
  destruct (common_divisor b =? 1).
  - apply Forall_forall. intros j _. apply Z.divide_1_l.
  - constructor; [apply Z.gcd_divide_l |].
    revert IH. apply Forall_impl. intros j. apply Z.divide_trans, Z.gcd_divide_r.
Qed.

(** Dividing changes nothing that is orthogonal. *)
Lemma primitive_orthogonal a b : dot (primitive b) a = 0 -> dot b a = 0.
Proof.
  unfold primitive. generalize (common_divisor b), (common_divisor_divides b). intros g Hdivides.
  destruct (Z.leb_spec g 1) as [| Hg]; [trivial |]. intros Hzero.
  replace b with (multiple g (map (fun i => i / g) b)); [rewrite dot_multiple; lia |].
  clear Hzero. induction Hdivides as [| i b [k ->] _ IH]; [trivial |].
  cbn. rewrite Z.div_mul by lia. f_equal; [ring | exact IH].
Qed.

(** A vector that is orthogonal to the new basis is so to the old, up to a multiple of C. *)
Lemma eliminate_orthogonal C a B : orthogonal a (eliminate B C) ->
  exists s t, s <> 0 /\ orthogonal (add (multiple s a) (spread t C)) B.
Proof.
  assert (Hdot : forall s t b,
    dot (add (multiple s a) (spread t C)) b = s * dot a b + t * part b C).
  { intros. now rewrite dot_add, dot_multiple, dot_spread. }
  unfold orthogonal. induction B as [| pivot B IH]; cbn [eliminate]; [now exists 1, 0 |].
  destruct (Z.eqb_spec (part pivot C) 0) as [Hzero | Hnonzero].
  - intros [Hpivot (s & t & Hs & Hrest)%IH]%Forall_cons_iff.
    exists s, t. split; [exact Hs |]. constructor; [| exact Hrest].
    rewrite Hdot, Hpivot, Hzero. ring.
  - rewrite Forall_map. intros Hcleared.
    exists (part pivot C), (- dot a pivot). split; [exact Hnonzero |].
    constructor; [rewrite Hdot; ring |].
    revert Hcleared. apply Forall_impl. intros b. rewrite Hdot. unfold clear.
    destruct (Z.eqb_spec (part b C) 0) as [-> | _]; [intros ->; ring |].
    rewrite !(dot_symmetric a). intros Hb%primitive_orthogonal.
    rewrite dot_add, !dot_multiple in Hb. lia.
Qed.

(** ** One vector in place of a basis *)

Fixpoint pack (B : list vector) : vector :=
  match B with [] => [] | b :: rest => add b (multiple (norm b + 1) (pack rest)) end.

(** No part of b is large enough to cancel a carry, so all the parts are 0 if their sum is. *)
Lemma pack_zero C B : part (pack B) C = 0 -> orthogonal (spread 1 C) B.
Proof.
  induction B as [| b B IH]; [constructor |].
  cbn [pack]. rewrite part_add, part_multiple. intros Hsum.
  pose proof (part_at_most_norm b C) as Hsmall.
  assert (Hrest : part (pack B) C = 0) by nia.
  constructor; [rewrite dot_spread; lia | exact (IH Hrest)].
Qed.

(** ** Full rank, without elimination

    Elimination on hundreds of dense coalitions meets numbers of hundreds of digits. A rounded
    inverse has small ones: times the coalitions' matrix, it is strictly diagonally dominant. *)

Definition weighted_sum (terms : list (Z * coalition)) : vector :=
  fold_right (fun term => add (spread (fst term) (snd term))) [] terms.

Definition dominant_at (i : nat) (row : vector) : bool :=
  let diagonal := nth i row 0 in
  norm (add row (multiple (- diagonal) (unit_vector i))) <? diagonal.

Definition has_full_rank (n : nat) (inverse : list vector) (Cs : list coalition) : bool :=
  forallb (fun i => dominant_at i (weighted_sum (combine (nth i inverse []) Cs))) (seq 0 n).

Section Confinement.
  Variable F : ordered_field.
  Add Field the_field : (field_laws F).
  Local Open Scope field_scope.
  Notation of_Z := (of_Z F).
  Notation total := (total F).
  Implicit Types d : list F.

  (** ** The product of a whole-number vector and a vector of the field *)

  Fixpoint product (a : vector) d : F :=
    match a, d with i :: a', e :: d' => of_Z i * e + product a' d' | _, _ => 0 end.

  (** It is additive. *)
  Lemma product_add a : forall b d, product (add a b) d = product a d + product b d.
  Proof.
    induction a as [| i a IH]; intros [| j b] [| e d]; cbn [add product].
    all: rewrite ?IH, ?of_Z_plus; ring.
  Qed.

  (** A factor comes out. *)
  Lemma product_multiple k a : forall d, product (multiple k a) d = of_Z k * product a d.
  Proof.
    unfold multiple. induction a as [| i a IH]; intros [| e d]; cbn [map product].
    all: rewrite ?IH, ?of_Z_times; ring.
  Qed.

  (** With a coalition's vector, it is the sum over the members. *)
  Lemma product_spread k C : forall d, product (spread k C) d = of_Z k * total d C.
  Proof.
    unfold spread, Definitions.total.
    induction C as [| [] C IH]; intros [| e d]; cbn [map product picked fold_right].
    all: rewrite ?IH, ?of_Z_0; ring.
  Qed.

  (** With a unit vector, it is one entry. *)
  Lemma product_unit_vector i : forall d, product (unit_vector i) d = nth i d 0.
  Proof.
    unfold unit_vector. induction i as [| i IH]; intros [| e d]; cbn [repeat app product nth].
    all: rewrite ?IH, ?of_Z_0, ?of_Z_1; ring.
  Qed.

  (** With a weighted sum, it splits into the terms. *)
  Lemma product_weighted_sum d w C terms :
    product (weighted_sum ((w, C) :: terms)) d
    = of_Z w * total d C + product (weighted_sum terms) d.
  Proof. rewrite <- product_spread. apply product_add. Qed.

  (** ** Confinement *)

  (** d lies in the span of B: whatever is orthogonal to B is orthogonal to d. *)
  Definition confined d (B : list vector) : Prop := forall a, orthogonal a B -> product a d = 0.

  (** It is 0 if each term has a factor 0. *)
  Lemma product_zero d : forall a,
    (forall i, (i < length d)%nat -> nth i a 0%Z = 0%Z \/ nth i d 0 = 0) -> product a d = 0.
  Proof.
    induction d as [| e d IH]; intros [| j a] Hzero; trivial. cbn [product].
    rewrite IH by (intros i Hi; apply (Hzero (S i)); cbn; lia).
    destruct (Hzero O) as [Hj | He]; [cbn; lia | |].
    - cbn in Hj. rewrite Hj, of_Z_0. ring.
    - cbn in He. rewrite He. ring.
  Qed.

  (** Every vector is confined to the whole space. *)
  Lemma confined_at_first d : confined d (identity (length d)).
  Proof.
    intros a Ha. unfold orthogonal, identity in Ha. rewrite Forall_map, Forall_forall in Ha.
    apply product_zero. intros i Hi. left.
    rewrite <- dot_unit_vector, dot_symmetric. apply Ha, in_seq. lia.
  Qed.

  (** If d is 0 on a coalition, it stays confined when that is eliminated. *)
  Lemma confined_eliminate d B C : confined d B -> total d C = 0 -> confined d (eliminate B C).
  Proof.
    intros Hconfined HC a (s & t & Hs & Hzero%Hconfined)%eliminate_orthogonal.
    rewrite product_add, product_multiple, product_spread, HC in Hzero.
    apply (cancel_whole F s _ Hs). rewrite <- Hzero. ring.
  Qed.

  (** The same for several. *)
  Lemma confined_eliminate_all d Cs : forall B,
    confined d B -> Forall (fun C => total d C = 0) Cs -> confined d (fold_left eliminate Cs B).
  Proof.
    induction Cs as [| C Cs IH]; intros B Hconfined Hzero; [trivial |].
    apply Forall_cons_iff in Hzero as [HC Hrest]. apply IH; auto using confined_eliminate.
  Qed.

  (** d is 0 wherever the packed basis is. *)
  Lemma confined_pack d B C : confined d B -> part (pack B) C = 0%Z -> total d C = 0.
  Proof.
    intros Hconfined Hzero%pack_zero%Hconfined.
    rewrite product_spread, of_Z_1 in Hzero. rewrite <- Hzero. ring.
  Qed.

  (** ** Balance *)

  Definition is_nonnegative_term d (term : Z * coalition) : Prop :=
    (0 < fst term)%Z /\ 0 <= total d (snd term).

  (** A sum of such terms is not negative, and is 0 only if d is 0 on each coalition. *)
  Lemma nonnegative_terms d terms : Forall (is_nonnegative_term d) terms ->
    0 <= product (weighted_sum terms) d
    /\ (product (weighted_sum terms) d = 0 -> Forall (fun C => total d C = 0) (map snd terms)).
  Proof.
    induction 1 as [| [w C] terms [Hw HC] _ [Hrest IH]].
    - split; [apply order_reflexive | constructor].
    - cbn [fst snd] in Hw, HC. rewrite product_weighted_sum.
      assert (Hterm : 0 <= of_Z w * total d C).
      { apply order_times; [apply of_Z_nonnegative; lia | exact HC]. }
      split; [now apply sum_nonnegative |].
      intros [Hfirst Hothers]%sum_zero; trivial.
      constructor; [apply (cancel_whole F w); [lia | exact Hfirst] | exact (IH Hothers)].
  Qed.

  (** ** Diagonal dominance *)

  Definition bounded_by (m e : F) : Prop := e <= m /\ 0 - e <= m.

  (** Every number has an absolute value. *)
  Lemma has_size (e : F) : exists m, (m = e \/ m = 0 - e) /\ bounded_by m e.
  Proof.
    destruct (order_total F e (0 - e)) as [Hnegative | Hpositive].
    - exists (0 - e). repeat split; auto using order_reflexive.
    - exists e. repeat split; auto using order_reflexive.
  Qed.

  (** Some entry is largest in absolute value. *)
  Lemma has_largest_entry d : d <> [] -> exists i m,
    (i < length d)%nat /\ (m = nth i d 0 \/ m = 0 - nth i d 0) /\ Forall (bounded_by m) d.
  Proof.
    induction d as [| e d IH]; [easy |]. intros _.
    destruct (has_size e) as (size & Hsize & He).
    destruct d as [| e' d]; [exists O, size; auto |].
    destruct IH as (i & m & Hi & Hm & Hrest); [easy |].
    assert (Hweaken : forall m1 m2, m1 <= m2 -> forall e, bounded_by m1 e -> bounded_by m2 e).
    { intros m1 m2 Hle e0 [Habove Hbelow]. split; eapply order_transitive; eassumption. }
    destruct (order_total F size m) as [Hle | Hle].
    - exists (S i), m. split; [cbn in *; lia | eauto].
    - exists O, size. split; [cbn; lia |]. split; [exact Hsize |].
      constructor; [exact He | exact (Forall_impl _ (Hweaken _ _ Hle) Hrest)].
  Qed.

  (** A bound on an absolute value is not negative. *)
  Lemma bound_nonnegative m e : bounded_by m e -> 0 <= m.
  Proof.
    intros [Habove Hbelow]. destruct (order_total F 0 e) as [He | He].
    - exact (order_transitive F _ _ _ He Habove).
    - apply (rearrange (add_inequalities He Hbelow)). ring.
  Qed.

  (** A multiple of an entry is at most that multiple of the bound. *)
  Lemma multiple_bounded m e i : bounded_by m e -> bounded_by (of_Z (Z.abs i) * m) (of_Z i * e).
  Proof.
    intros [Habove Hbelow]. pose proof (of_Z_nonnegative F _ (Z.abs_nonneg i)) as Hi.
    apply (scale_inequality Hi) in Habove, Hbelow.
    destruct (Z.abs_eq_or_opp i) as [Habs | Habs]; rewrite Habs, ?of_Z_opposite in *.
    - split; [apply (rearrange Habove) | apply (rearrange Hbelow)]; ring.
    - split; [apply (rearrange Hbelow) | apply (rearrange Habove)]; ring.
  Qed.

  (** The triangle inequality. *)
  Lemma product_bounded m d : 0 <= m -> Forall (bounded_by m) d ->
    forall a, bounded_by (of_Z (norm a) * m) (product a d).
  Proof.
    intros Hm.
    assert (Hzero : forall a, bounded_by (of_Z (norm a) * m) 0).
    { intros a. pose proof (part_at_most_norm a []).
      assert (Hbound : 0 <= of_Z (norm a) * m).
      { apply order_times; [apply of_Z_nonnegative; lia | exact Hm]. }
      split; apply (rearrange Hbound); ring. }
    induction 1 as [| e d He _ IH]; intros [| i a]; try apply Hzero.
    destruct (multiple_bounded m e i He) as [Habove Hbelow], (IH a) as [Habove' Hbelow'].
    cbn [norm product]. rewrite of_Z_plus. split.
    - apply (rearrange (add_inequalities Habove Habove')). ring.
    - apply (rearrange (add_inequalities Hbelow Hbelow')). ring.
  Qed.

  (** The other entries of a dominant row cannot cancel its diagonal, unless d's largest is 0. *)
  Lemma dominant_row d i m row :
    0 <= m -> m = nth i d 0 \/ m = 0 - nth i d 0 -> Forall (bounded_by m) d ->
    dominant_at i row = true -> product row d = 0 -> m = 0.
  Proof.
    intros Hm Hlargest Hbounded Hdominant%Z.ltb_lt Hrow.
    set (diagonal := nth i row 0%Z) in *.
    set (others := add row (multiple (- diagonal) (unit_vector i))) in *.
    assert (Hothers : product others d = 0 - of_Z diagonal * nth i d 0).
    { unfold others.
      rewrite product_add, product_multiple, product_unit_vector, Hrow, of_Z_opposite. ring. }
    destruct (product_bounded m d Hm Hbounded others) as [Habove Hbelow].
    apply (cancel_whole F (diagonal - norm others)); [lia |]. apply order_antisymmetric.
    - rewrite of_Z_minus. destruct Hlargest as [-> | ->].
      + apply (rearrange Hbelow). rewrite Hothers. ring.
      + apply (rearrange Habove). rewrite Hothers. ring.
    - apply order_times; [apply of_Z_nonnegative; lia | exact Hm].
  Qed.

  (** d is 0 on any combination of coalitions on which it is 0. *)
  Lemma combination_zero d Cs : Forall (fun C => total d C = 0) Cs ->
    forall row, product (weighted_sum (combine row Cs)) d = 0.
  Proof.
    induction 1 as [| C Cs HC _ IH]; intros [| w row]; trivial.
    cbn [combine]. rewrite product_weighted_sum, HC, IH. ring.
  Qed.

  (** The dominant row at d's largest entry shows that d is 0. *)
  Lemma confined_full_rank d inverse Cs :
    has_full_rank (length d) inverse Cs = true -> Forall (fun C => total d C = 0) Cs ->
    confined d [].
  Proof.
    intros Hrank Hzero a _. apply product_zero. intros j Hj. right.
    destruct (has_largest_entry d) as (i & m & Hi & Hlargest & Hbounded); [now intros -> |].
    pose proof (proj1 (Forall_nth _ _) Hbounded j 0 Hj) as Hentry.
    assert (m = 0) as ->.
    { unfold has_full_rank in Hrank. rewrite forallb_forall in Hrank.
      eapply (dominant_row d i m _ (bound_nonnegative _ _ Hentry) Hlargest Hbounded).
      - apply Hrank, in_seq. lia.
      - now apply combination_zero. }
    destruct Hentry as [Habove Hbelow].
    apply order_antisymmetric; [exact Habove |]. apply (rearrange Hbelow). ring.
  Qed.
End Confinement.
