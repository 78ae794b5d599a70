(** * When one sorted list is lexicographically less than another *)

From Coq Require Import List Lia Sorted.
From Exactnuc Require Import Definitions Arithmetic.
Import ListNotations.

Section Lexicographic.
  Variable F : ordered_field.
  Local Open Scope field_scope.
  Implicit Types (a b t u : F) (l p q : list F).
  Notation sorted := (Sorted (fun a b : F => b <= a)).

  (** Two lists are never each less than the other. *)
  Lemma lexicographic_asymmetric p : forall q,
    lexicographically_less F p q -> ~ lexicographically_less F q p.
  Proof.
    induction p as [| a p IH]; intros [| b q]; cbn; try tauto.
    intros [Hab | [-> Hpq]] [Hba | [Hequal Hqp]].
    - now apply Hab, less_at_most.
    - subst. apply Hab, order_reflexive.
    - apply Hba, order_reflexive.
    - exact (IH q Hpq Hqp).
  Qed.

  (** ** [descending] sorts *)

  (** Inserting keeps a list sorted. *)
  Lemma insert_sorted a l : sorted l -> sorted (insert F a l).
  Proof.
    induction 1 as [| b l Hl IH Hhead]; cbn; [auto |].
    destruct (compare F b a) as [Hba | Hab%less_at_most]; [auto |].
    constructor; [exact IH |].
    destruct Hhead as [| c l Hc]; cbn; [auto |]. destruct (compare F c a); auto.
  Qed.

  (** So the result is sorted. *)
  Lemma descending_sorted l : sorted (descending F l).
  Proof. induction l; [constructor | now apply insert_sorted]. Qed.

  (** Inserting adds one entry. *)
  Lemma insert_length a l : length (insert F a l) = S (length l).
  Proof. induction l as [| b l IH]; cbn; [trivial |]. destruct (compare F b a); cbn; auto. Qed.

  (** So sorting keeps the length. *)
  Lemma descending_length l : length (descending F l) = length l.
  Proof. induction l as [| a l IH]; cbn; [trivial |]. rewrite insert_length. now f_equal. Qed.

  (** ** Counting the entries that reach a level *)

  Definition reaches u a : nat := if compare F u a then 1%nat else 0%nat.

  Fixpoint count_from u l : nat :=
    match l with [] => O | a :: rest => (reaches u a + count_from u rest)%nat end.

  (** A number counts at its own level. *)
  Lemma reaches_itself a : reaches a a = 1%nat.
  Proof. unfold reaches. destruct (compare F a a) as [| []]; auto using order_reflexive. Qed.

  (** It does not count at a higher one. *)
  Lemma reaches_not u a : a < u -> reaches u a = O.
  Proof. unfold reaches. now destruct (compare F u a). Qed.

  (** The count does not depend on where an entry is put. *)
  Lemma count_insert u a l : count_from u (insert F a l) = count_from u (a :: l).
  Proof.
    induction l as [| b l IH]; cbn in *; [trivial |]. destruct (compare F b a); cbn; lia.
  Qed.

  (** So sorting keeps the count. *)
  Lemma count_descending u l : count_from u (descending F l) = count_from u l.
  Proof. induction l as [| a l IH]; cbn; [trivial |]. rewrite count_insert. cbn. now f_equal. Qed.

  (** A sorted list that starts below a level never reaches it. *)
  Lemma count_none u l : forall b, sorted (b :: l) -> b < u -> count_from u (b :: l) = O.
  Proof.
    induction l as [| c l IH]; intros b [Hl Hhead]%Sorted_inv Hb; cbn; rewrite reaches_not; trivial.
    apply IH; [exact Hl |]. apply HdRel_inv in Hhead.
    intros Hc. exact (Hb (order_transitive F _ _ _ Hc Hhead)).
  Qed.

  (** p is less than q if fewer of its entries reach t, and no more reach any higher level. *)
  Lemma less_by_counts t p : forall q,
    sorted p -> sorted q -> length p = length q ->
    (forall u, t <= u -> (count_from u p <= count_from u q)%nat) ->
    (count_from t p < count_from t q)%nat ->
    lexicographically_less F p q.
  Proof.
    induction p as [| a p IH]; intros [| b q] Hp Hq Hlength Hhigher Hfewer; try easy.
    destruct (compare F b a) as [Hba | Hab]; [right | now left].
    destruct (compare F t b) as [Htb | Hbt]; [| now rewrite (count_none t q b) in Hfewer].
    assert (a = b) as ->.
    { apply order_antisymmetric; trivial.
      destruct (compare F a b) as [| Hless]; trivial.
      specialize (Hhigher a (order_transitive F _ _ _ Htb Hba)).
      rewrite (count_none a q b) in Hhigher by trivial.
      cbn in Hhigher. now rewrite reaches_itself in Hhigher. }
    apply Sorted_inv in Hp as [Hp _], Hq as [Hq _]. cbn in Hlength, Hhigher, Hfewer.
    split; [trivial |]. apply IH; trivial; try lia.
    intros u Hu%Hhigher. lia.
  Qed.

  (** ** The one lemma

      Let f and g be the excesses at two payoffs. If f is less at some s, and wherever they
      differ f is below g(s), then f has the lexicographically smaller list. *)
  Section Comparison.
    Context {A : Type} (f g : A -> F) (s : A).
    Let unchanged_or_below r := f r = g r \/ f r < g s.

    (** From g(s) up, f counts only where it equals g. *)
    Lemma no_more_reach u L : g s <= u -> Forall unchanged_or_below L ->
      (count_from u (map f L) <= count_from u (map g L))%nat.
    Proof.
      intros Hu. induction 1 as [| r L [Hsame | Hbelow] _ IH]; cbn; [trivial | |].
      - rewrite Hsame. lia.
      - rewrite (reaches_not u (f r)); [lia |].
        intros Hr. exact (Hbelow (order_transitive F _ _ _ Hu Hr)).
    Qed.

    (** At g(s) itself, g has the further entry s. *)
    Lemma sorted_less L :
      In s L -> f s < g s -> (forall r, In r L -> f r = g r \/ f r < g s) ->
      lexicographically_less F (descending F (map f L)) (descending F (map g L)).
    Proof.
      intros Hin Hs Hall%Forall_forall.
      apply (less_by_counts (g s)); try apply descending_sorted.
      - now rewrite !descending_length, !map_length.
      - intros u Hu. rewrite !count_descending. now apply no_more_reach.
      - rewrite !count_descending.
        induction Hall as [| r L Hr Hrest IH]; [easy |]. cbn.
        pose proof (no_more_reach (g s) L (order_reflexive F _) Hrest) as Hlater.
        destruct Hin as [-> | Hin%IH].
        + rewrite reaches_itself, reaches_not by trivial. lia.
        + destruct Hr as [-> | Hbelow]; [| rewrite (reaches_not _ _ Hbelow)]; lia.
    Qed.
  End Comparison.
End Lexicographic.
