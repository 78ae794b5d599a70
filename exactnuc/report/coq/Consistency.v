(** * The definitions are not empty, and the claims exclude each other

    A claim about every ordered field would hold trivially if there were none. *)

From Coq Require Import List QArith Qcanon Permutation Sorted.
From Exactnuc Require Import Definitions Arithmetic Lexicographic.
Import ListNotations.

(** ** The rationals, in lowest terms, are an ordered field *)

Definition rationals : ordered_field.
Proof.
  refine {| field_laws := Qcft; at_most := Qcle;
            order_antisymmetric := Qcle_antisym; order_transitive := Qcle_trans |}.
  - intros a b. destruct (Qclt_le_dec b a); auto using Qclt_not_le.
  - intros a b. destruct (Qclt_le_dec b a); auto using Qclt_le_weak.
  - intros a b c Hab. apply Qcplus_le_compat; [exact Hab | apply Qcle_refl].
  - intros a b Ha Hb. rewrite <- (Qcmult_0_l b). now apply Qcmult_le_compat_r.
Defined.

(** ** Sorting loses nothing; [descending_sorted] says that it sorts *)

(** Inserting only moves the new entry. *)
Lemma insert_permutation F a l : Permutation (a :: l) (insert F a l).
Proof.
  induction l as [| b l IH]; cbn; [trivial |]. destruct (compare F b a); [trivial |].
  now rewrite perm_swap, IH.
Qed.

(** So the sorted list has the same entries, each as often. *)
Theorem descending_permutation F l : Permutation l (descending F l).
Proof. induction l as [| a l IH]; cbn; [trivial |]. rewrite <- insert_permutation. auto. Qed.

(** ** The plain nucleolus *)

(** Its rivals are just the imputations. *)
Theorem feasible_is_imputation F G x : feasible F G nucleolus x <-> imputation F G x.
Proof. unfold feasible, imputation. cbn. intuition. Qed.

(** ** There is at most one nucleolus *)

(** Comparing both ways decides equality. *)
Lemma equal_or_not F (a b : number F) : {a = b} + {a <> b}.
Proof.
  destruct (compare F a b) as [Hab | Hab]; [destruct (compare F b a) as [Hba | Hba] |].
  - left. now apply order_antisymmetric.
  - right. intros ->. apply Hba, order_reflexive.
  - right. intros ->. apply Hab, order_reflexive.
Qed.

(** Two different minima would each beat the other. *)
Theorem minimum_is_unique F G K x y :
  lexicographic_minimum F G K x -> lexicographic_minimum F G K y -> x = y.
Proof.
  intros [Hx Hx_wins] [Hy Hy_wins].
  destruct (list_eq_dec (equal_or_not F) x y) as [Hsame | Hdifferent]; [exact Hsame |].
  destruct (lexicographic_asymmetric F _ _ (Hy_wins x Hx Hdifferent)). auto.
Qed.

(** So two nucleoli have the same shares. *)
Theorem nucleolus_is_unique K G x y : is_the K G x -> is_the K G y -> Forall2 Qeq x y.
Proof.
  intros Hx Hy. generalize (minimum_is_unique rationals G K _ _ (Hx _) (Hy _)). clear.
  revert y. induction x as [| a x IH]; intros [| b y] Hsame; try easy.
  constructor.
  - apply (of_Q_equal rationals). exact (f_equal (hd (zero _)) Hsame).
  - apply IH. exact (f_equal (@tl _) Hsame).
Qed.

(** ** No claim holds together with its denial *)

(** No payoff both is and is not the nucleolus. *)
Theorem never_both K G x : is_the K G x -> is_not_the K G x -> False.
Proof. intros Hyes Hno. exact (Hno rationals (Hyes rationals)). Qed.

(** No payoff is both in the core and outside it. *)
Theorem never_inside_and_outside G x : is_in_the_core G x -> is_not_in_the_core G x -> False.
Proof. intros Hyes Hno. exact (Hno rationals (Hyes rationals)). Qed.

(** No core both is and is not empty. *)
Theorem never_empty_and_not G : core_is_empty G -> core_is_not_empty G -> False.
Proof. intros Hempty Hsome. destruct (Hsome rationals) as [x Hx]. exact (Hempty _ x Hx). Qed.

(** Each of two least-core values is at most the other. *)
Theorem least_core_value_is_unique G e f :
  has_least_core_value G e -> has_least_core_value G f -> e == f.
Proof.
  intros He Hf.
  destruct (He rationals) as [[x Hx] He_least], (Hf rationals) as [[y Hy] Hf_least].
  apply (of_Q_equal rationals), order_antisymmetric; eauto.
Qed.
