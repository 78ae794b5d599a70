(** * Arithmetic in an ordered field, and how the rationals sit inside it *)

From Coq Require Import List QArith Field Lia.
From Exactnuc Require Import Definitions.

Section Arithmetic.
  Variable F : ordered_field.
  Add Field the_field : (field_laws F).
  Local Open Scope field_scope.
  Implicit Types a b c d : F.
  Notation of_nat := (of_nat F).
  Notation of_Z := (of_Z F).
  Notation of_Q := (of_Q F).

  (** ** Order *)

  (** Every number is at most itself. *)
  Lemma order_reflexive a : a <= a.
  Proof. now destruct (order_total F a a). Qed.

  (** What is less is at most. *)
  Lemma less_at_most a b : a < b -> a <= b.
  Proof. destruct (order_total F a b); tauto. Qed.

  (** Only the difference of the two sides matters. With [ring], this rearranges an inequality. *)
  Lemma rearrange {a b c d} : a <= b -> b - a = d - c -> c <= d.
  Proof.
    intros Hab Hdifference.
    replace c with (a + (c - a)) by ring.
    replace d with (d - c + c) by ring.
    rewrite <- Hdifference.
    replace (b - a + c) with (b + (c - a)) by ring.
    now apply order_plus.
  Qed.

  (** Inequalities may be added. *)
  Lemma add_inequalities {a b c d} : a <= b -> c <= d -> a + c <= b + d.
  Proof.
    intros Hab Hcd. apply (order_transitive F _ (b + c)).
    - now apply order_plus.
    - apply (rearrange Hcd). ring.
  Qed.

  (** Non-negative terms have a non-negative sum. *)
  Lemma sum_nonnegative a b : 0 <= a -> 0 <= b -> 0 <= a + b.
  Proof. intros Ha Hb. apply (rearrange (add_inequalities Ha Hb)). ring. Qed.

  (** Non-negative terms add up to 0 only if each is 0. *)
  Lemma sum_zero a b : 0 <= a -> 0 <= b -> a + b = 0 -> a = 0 /\ b = 0.
  Proof.
    intros Ha Hb Hsum. split; apply order_antisymmetric; trivial; rewrite <- Hsum.
    - apply (rearrange Hb). ring.
    - apply (rearrange Ha). ring.
  Qed.

  (** An inequality may be multiplied by a non-negative number. *)
  Lemma scale_inequality {c a b} : 0 <= c -> a <= b -> c * a <= c * b.
  Proof.
    intros Hc Hab.
    assert (Hgap : 0 <= b - a) by (apply (rearrange Hab); ring).
    apply (rearrange (order_times F _ _ Hc Hgap)). ring.
  Qed.

  (** No square is negative. *)
  Lemma square_nonnegative a : 0 <= a * a.
  Proof.
    destruct (order_total F 0 a) as [Ha | Ha]; [now apply order_times |].
    assert (Hopposite : 0 <= 0 - a) by (apply (rearrange Ha); ring).
    apply (rearrange (order_times F _ _ Hopposite Hopposite)). ring.
  Qed.

  (** 1 is a square, and is not 0. *)
  Lemma one_positive : (0 : F) < 1.
  Proof.
    intros Hone. apply (F_1_neq_0 (field_laws F)), order_antisymmetric; trivial.
    apply (rearrange (square_nonnegative 1)). ring.
  Qed.

  (** So a positive number may be divided by. *)
  Lemma positive_nonzero a : 0 < a -> a <> 0.
  Proof. intros Ha ->. apply Ha, order_reflexive. Qed.

  (** Dividing by a positive number keeps the order, both ways. *)
  Lemma divide_inequality c a b : 0 < c -> (a / c <= b / c <-> a <= b).
  Proof.
    intros Hc. pose proof (positive_nonzero c Hc) as Hnonzero. apply less_at_most in Hc.
    split; intros Hab.
    - apply (rearrange (scale_inequality Hc Hab)). now field.
    - pose proof (order_times F _ _ Hc (square_nonnegative (1 / c))) as Hinverse.
      apply (rearrange (scale_inequality Hinverse Hab)). now field.
  Qed.

  (** ** [of_Z] keeps sums, products and order *)

  (** Counting to m + n is counting to m and then to n. *)
  Lemma of_nat_plus m n : of_nat (m + n) = of_nat m + of_nat n.
  Proof. induction m as [| m IH]; cbn; rewrite ?IH; ring. Qed.

  (** A sum of ones is not negative. *)
  Lemma of_nat_nonnegative n : 0 <= of_nat n.
  Proof.
    induction n as [| n IH]; [apply order_reflexive |].
    apply sum_nonnegative; [apply less_at_most, one_positive | exact IH].
  Qed.

  (** Any way to write z as a difference gives the same member of the field. *)
  Lemma of_Z_difference z m n : z = (Z.of_nat m - Z.of_nat n)%Z -> of_Z z = of_nat m - of_nat n.
  Proof.
    intros Hz. unfold Definitions.of_Z.
    assert (Hsums : (Z.to_nat z + n = m + Z.to_nat (- z))%nat) by lia.
    apply (f_equal of_nat) in Hsums. rewrite !of_nat_plus in Hsums.
    replace (of_nat (Z.to_nat z)) with (of_nat (Z.to_nat z) + of_nat n - of_nat n) by ring.
    rewrite Hsums. ring.
  Qed.

  (** It keeps 0. *)
  Lemma of_Z_0 : of_Z 0 = 0.
  Proof. change ((0 : F) - 0 = 0). ring. Qed.

  (** It keeps 1. *)
  Lemma of_Z_1 : of_Z 1 = 1.
  Proof. change ((1 : F) + 0 - 0 = 1). ring. Qed.

  (** It keeps sums. *)
  Lemma of_Z_plus y z : of_Z (y + z) = of_Z y + of_Z z.
  Proof.
    rewrite (of_Z_difference _ (Z.to_nat y + Z.to_nat z) (Z.to_nat (- y) + Z.to_nat (- z))) by lia.
    unfold Definitions.of_Z. rewrite !of_nat_plus. ring.
  Qed.

  (** It keeps opposites. *)
  Lemma of_Z_opposite z : of_Z (- z) = 0 - of_Z z.
  Proof. unfold Definitions.of_Z. rewrite Z.opp_involutive. ring. Qed.

  (** It keeps differences. *)
  Lemma of_Z_minus y z : of_Z (y - z) = of_Z y - of_Z z.
  Proof. unfold Z.sub. rewrite of_Z_plus, of_Z_opposite. ring. Qed.

  (** It keeps products, which are repeated sums. *)
  Lemma of_Z_times y z : of_Z (y * z) = of_Z y * of_Z z.
  Proof.
    induction y as [| y IH | y IH] using Z.peano_ind.
    - rewrite Z.mul_0_l, of_Z_0. ring.
    - rewrite Z.mul_succ_l, <- Z.add_1_r, !of_Z_plus, IH, of_Z_1. ring.
    - rewrite Z.mul_pred_l, <- Z.sub_1_r, !of_Z_minus, IH, of_Z_1. ring.
  Qed.

  (** A natural number stays non-negative. *)
  Lemma of_Z_nonnegative z : (0 <= z)%Z -> 0 <= of_Z z.
  Proof.
    intros Hz. rewrite (of_Z_difference z (Z.to_nat z) 0) by lia.
    apply (rearrange (of_nat_nonnegative (Z.to_nat z))). cbn. ring.
  Qed.

  (** It keeps the order, both ways. *)
  Lemma of_Z_order y z : of_Z y <= of_Z z <-> (y <= z)%Z.
  Proof.
    split; intros Hyz.
    - apply Z.nlt_ge. intros Hzy. apply one_positive.
      assert (Hgap : 0 <= of_Z (y - z - 1)) by (apply of_Z_nonnegative; lia).
      rewrite !of_Z_minus, of_Z_1 in Hgap.
      apply (rearrange (add_inequalities Hyz Hgap)). ring.
    - assert (Hgap : 0 <= of_Z (z - y)) by (apply of_Z_nonnegative; lia).
      rewrite of_Z_minus in Hgap. apply (rearrange Hgap). ring.
  Qed.

  (** A positive number stays positive. *)
  Lemma of_Z_positive z : (0 < z)%Z -> 0 < of_Z z.
  Proof. rewrite <- of_Z_0, of_Z_order. lia. Qed.

  (** The field has characteristic 0. *)
  Lemma of_Z_nonzero z : z <> 0%Z -> of_Z z <> 0.
  Proof.
    intros Hz Hzero. apply Hz, Z.le_antisymm; apply of_Z_order.
    all: rewrite Hzero, of_Z_0; apply order_reflexive.
  Qed.

  (** So a whole factor that is not 0 may be cancelled. *)
  Lemma cancel_whole z a : z <> 0%Z -> of_Z z * a = 0 -> a = 0.
  Proof.
    intros Hz%of_Z_nonzero Hproduct.
    replace a with (of_Z z * a / of_Z z) by now field.
    rewrite Hproduct. now field.
  Qed.

  (** ** So does [of_Q] *)

  (** This is the side condition that [field] leaves below. *)
  Lemma denominator_nonzero p : of_Z (Zpos p) <> 0.
  Proof. now apply of_Z_nonzero. Qed.
  Local Hint Resolve denominator_nonzero : core.

  (** The definition, as a rule to rewrite with. *)
  Lemma of_Q_fraction z p : of_Q (z # p) = of_Z z / of_Z (Zpos p).
  Proof. reflexivity. Qed.

  (** It keeps 0. *)
  Lemma of_Q_0 : of_Q 0 = 0.
  Proof. rewrite of_Q_fraction, of_Z_0. now field. Qed.

  (** It keeps products. *)
  Lemma of_Q_times p q : of_Q (p * q) = of_Q p * of_Q q.
  Proof.
    unfold Definitions.of_Q. cbn [Qmult Qnum Qden].
    rewrite Pos2Z.inj_mul, !of_Z_times. now field.
  Qed.

  (** It keeps differences. *)
  Lemma of_Q_minus p q : of_Q (p - q) = of_Q p - of_Q q.
  Proof.
    unfold Definitions.of_Q. cbn [Qminus Qplus Qopp Qnum Qden].
    rewrite Pos2Z.inj_mul, of_Z_plus, !of_Z_times, of_Z_opposite. now field.
  Qed.

  (** It keeps the order, both ways: multiply out the denominators. *)
  Lemma of_Q_order p q : of_Q p <= of_Q q <-> (p <= q)%Q.
  Proof.
    unfold Qle. rewrite <- of_Z_order.
    rewrite <- (divide_inequality (of_Z (QDen p * QDen q)) (of_Z _)) by now apply of_Z_positive.
    unfold Definitions.of_Q. rewrite !of_Z_times.
    split; intros Hpq; apply (rearrange Hpq); now field.
  Qed.

  (** It keeps the strict order. *)
  Lemma of_Q_less p q : (p < q)%Q -> of_Q p < of_Q q.
  Proof. rewrite of_Q_order. apply Qlt_not_le. Qed.

  (** A positive number stays positive. *)
  Lemma of_Q_positive q : (0 < q)%Q -> 0 < of_Q q.
  Proof. rewrite <- of_Q_0. apply of_Q_less. Qed.

  (** Two fractions give the same member exactly if they are the same rational. *)
  Lemma of_Q_equal p q : of_Q p = of_Q q <-> p == q.
  Proof.
    split; intros Hpq.
    - apply Qle_antisym; apply of_Q_order; rewrite Hpq; apply order_reflexive.
    - apply order_antisymmetric; apply of_Q_order; rewrite Hpq; apply Qle_refl.
  Qed.
End Arithmetic.

Arguments rearrange {F a b c d}.
Arguments add_inequalities {F a b c d}.
Arguments scale_inequality {F c a b}.
