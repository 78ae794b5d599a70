(** * Definitions: all that a reader must trust, beside Coq itself

    To read Coq: [f a b] applies f to a and b, and [fun a => ...] is a function of a.
    [a :: rest] is the list that starts with a, and [map f l] applies f to each entry of l.
    [fold_right plus 0 l] adds up l, and [nth i l d] is its entry i, from 0, or d past its end.
    [/\], [\/], [~] and [->] are and, or, not and implies. [Q] is the rationals. *)

From Coq Require Import List QArith Qminmax Field.
Import ListNotations.

(** ** Coalitions *)

(** A coalition says of each player in turn whether it is a member. *)
Definition coalition := list bool.

(** All coalitions of n players. *)
Fixpoint coalitions (n : nat) : list coalition :=
  match n with
  | O => [ [] ]
  | S others => map (cons false) (coalitions others) ++ map (cons true) (coalitions others)
  end.

(** A coalition is proper if some player is in it and some player is not. *)
Definition is_proper (C : coalition) : bool := existsb (fun member => member) C && existsb negb C.
Definition proper_coalitions (n : nat) : list coalition := filter is_proper (coalitions n).

(** The coalition of all n players, and that of the player at position i, from 0. *)
Definition everyone (n : nat) : coalition := repeat true n.
Definition alone (n i : nat) : coalition := map (Nat.eqb i) (seq 0 n).

(** The members' entries in a list with one entry for each player. *)
Fixpoint picked {A : Type} (entries : list A) (C : coalition) : list A :=
  match entries, C with
  | entry :: later, true :: rest => entry :: picked later rest
  | _ :: later, false :: rest => picked later rest
  | _, _ => []
  end.

(** ** Games *)

(** A game gives each coalition a value, which is a profit or a cost. *)
Inductive profit_or_cost := Profit | Cost.
Record game := { kind : profit_or_cost; players : nat; value : coalition -> Q }.

(** The game of n players with these values. *)
Definition table (k : profit_or_cost) (n : nat) (values : coalition -> Q) : game :=
  {| kind := k; players := n; value := values |}.

(** A small table names each coalition by its members' numbers, from 1, in rising order.
    One that is not named is worth 0. *)
Fixpoint by_coalition (lines : list (list nat * Q)) (C : coalition) : Q :=
  match lines with
  | [] => 0
  | (members, v) :: later =>
      if list_eq_dec Nat.eq_dec members (picked (seq 1 (length C)) C) then v
      else by_coalition later C
  end.

(** A large table lists the empty set, 1, 2, 12, 3, 13, 23, 123, 4, ... in rows of 256.
    So the first 8 players choose the column, and the others choose the row. *)
Fixpoint position (C : coalition) : nat :=
  match C with
  | [] => 0
  | member :: rest => (if member then 1 else 0) + 2 * position rest
  end.

Definition in_binary_order (rows : list (list Q)) (C : coalition) : Q :=
  nth (position (firstn 8 C)) (nth (position (skipn 8 C)) rows []) 0.

(** The sum of the members' numbers. [Qred] puts a fraction in lowest terms. *)
Definition sum (numbers : list Q) (C : coalition) : Q :=
  fold_right (fun a b => Qred (a + b)) 0 (picked numbers C).

(** A coalition meets a rule if its weights reach the quota. It wins a vote, and is worth 1,
    if it meets all the rules of some alternative. *)
Record rule := { weights : list Q; quota : Q }.

Definition meets (C : coalition) (r : rule) : bool := Qle_bool (quota r) (sum (weights r) C).

Definition voting (n : nat) (alternatives : list (list rule)) : game :=
  table Profit n (fun C => if existsb (forallb (meets C)) alternatives then 1 else 0).

(** In a bankruptcy, a coalition gets what is left once all others are paid in full. *)
Definition bankruptcy (estate : Q) (claims : list Q) : game :=
  table Profit (length claims) (fun C => Qmax 0 (estate - sum claims (map negb C))).

(** At an airport, a coalition pays the largest of its members' costs. *)
Definition airport (costs : list Q) : game :=
  table Cost (length costs) (fun C => fold_right Qmax 0 (picked costs C)).

(** ** Which nucleolus is meant *)

(** A linear constraint on the shares. *)
Inductive comparison_sign := At_least | At_most | Exactly.
Record constraint := { coefficients : list Q; relation : comparison_sign; right_side : Q }.

Record concept := {
  has_bounds : bool;               (** must each player do as well as alone? *)
  divisor : coalition -> Q;        (** by what is a coalition's excess divided? *)
  constraints : list constraint }. (** what else must a payoff meet? *)

(** The plain concepts, which the next three definitions vary. *)
Definition nucleolus : concept := {| has_bounds := true; divisor C := 1; constraints := [] |}.
Definition prenucleolus : concept := {| has_bounds := false; divisor C := 1; constraints := [] |}.

(** Each excess is divided by w. *)
Definition weighted (w : coalition -> Q) (K : concept) : concept :=
  {| has_bounds := has_bounds K; divisor := w; constraints := constraints K |}.

(** Per capita, an excess is divided by the number of members. *)
Definition per_capita (K : concept) : concept :=
  weighted (fun C => inject_Z (Z.of_nat (length (picked C C)))) K.

(** Only the payoffs compete that meet these constraints. *)
Definition within (listed : list constraint) (K : concept) : concept :=
  {| has_bounds := has_bounds K; divisor := divisor K; constraints := listed |}.

(** ** Ordered fields

    A payoff must beat every rival, not just the rational ones. Coq's real numbers rest on
    axioms, so the claims speak of every ordered field instead. The reals are one of them. *)

Record ordered_field := {
  number :> Type;
  zero : number;
  one : number;
  plus : number -> number -> number;
  times : number -> number -> number;
  minus : number -> number -> number;
  negative : number -> number;
  over : number -> number -> number;
  reciprocal : number -> number;
  at_most : number -> number -> Prop;
  field_laws : field_theory zero one plus times minus negative over reciprocal eq;
  compare : forall a b, {at_most a b} + {~ at_most a b};  (** it holds, or it does not *)
  order_total : forall a b, at_most a b \/ at_most b a;
  order_antisymmetric : forall a b, at_most a b -> at_most b a -> a = b;
  order_transitive : forall a b c, at_most a b -> at_most b c -> at_most a c;
  order_plus : forall a b c, at_most a b -> at_most (plus a c) (plus b c);
  order_times : forall a b, at_most zero a -> at_most zero b -> at_most zero (times a b) }.

Declare Scope field_scope.
Delimit Scope field_scope with F.
Notation "0" := (zero _) : field_scope.
Notation "1" := (one _) : field_scope.
Notation "a + b" := (plus _ a b) : field_scope.
Notation "a * b" := (times _ a b) : field_scope.
Notation "a - b" := (minus _ a b) : field_scope.
Notation "a / b" := (over _ a b) : field_scope.
Notation "a <= b" := (at_most _ a b) : field_scope.
Notation "a < b" := (~ at_most _ b a) : field_scope.

Section Solutions.
  Variable F : ordered_field.
  Local Open Scope field_scope.

  (** The natural, whole and rational numbers, as members of the field.
      [Z.to_nat] is 0 for a negative number. *)
  Fixpoint of_nat (n : nat) : F := match n with O => 0 | S less => 1 + of_nat less end.
  Definition of_Z (z : Z) : F := of_nat (Z.to_nat z) - of_nat (Z.to_nat (- z)).
  Definition of_Q (q : Q) : F := of_Z (Qnum q) / of_Z (Zpos (Qden q)).

  (** A list, sorted from the largest down. *)
  Fixpoint insert (a : F) (sorted : list F) : list F :=
    match sorted with
    | [] => [a]
    | b :: rest => if compare F b a then a :: b :: rest else b :: insert a rest
    end.
  Definition descending (l : list F) : list F := fold_right insert [] l.

  (** Where the two lists first differ, the entry of p is the smaller. *)
  Fixpoint lexicographically_less (p q : list F) : Prop :=
    match p, q with
    | a :: p', b :: q' => a < b \/ (a = b /\ lexicographically_less p' q')
    | _, _ => False
    end.

  (** ** Payoffs *)

  Variable G : game.

  (** A payoff x lists the players' shares. This is x(C). *)
  Definition total (x : list F) (C : coalition) : F := fold_right (plus F) 0 (picked x C).

  (** What a coalition would gain by leaving. *)
  Definition gain (x : list F) (C : coalition) : F :=
    match kind G with
    | Profit => of_Q (value G C) - total x C
    | Cost => total x C - of_Q (value G C)
    end.

  (** Each player has a share, and the shares add up to the value of all players together. *)
  Definition efficient (x : list F) : Prop :=
    length x = players G /\ total x (everyone (players G)) = of_Q (value G (everyone (players G))).

  (** No player would gain by leaving. *)
  Definition individually_rational (x : list F) : Prop :=
    forall i, (i < players G)%nat -> gain x (alone (players G) i) <= 0.

  (** An imputation is both. *)
  Definition imputation (x : list F) : Prop := efficient x /\ individually_rational x.

  (** A constraint compares the sum of coefficient times share with its right side. *)
  Fixpoint inner_product (a : list Q) (x : list F) : F :=
    match a, x with
    | coefficient :: a', share :: x' => of_Q coefficient * share + inner_product a' x'
    | _, _ => 0
    end.

  Definition satisfies (x : list F) (c : constraint) : Prop :=
    match relation c with
    | At_least => of_Q (right_side c) <= inner_product (coefficients c) x
    | At_most => inner_product (coefficients c) x <= of_Q (right_side c)
    | Exactly => inner_product (coefficients c) x = of_Q (right_side c)
    end.

  (** ** The core *)

  (** In the epsilon-core, no proper coalition gains more than epsilon. The core is the 0-core. *)
  Definition epsilon_core (epsilon : F) (x : list F) : Prop :=
    efficient x /\ forall C, In C (proper_coalitions (players G)) -> gain x C <= epsilon.

  Definition core (x : list F) : Prop := epsilon_core 0 x.

  (** ** The nucleolus *)

  Variable K : concept.

  (** The payoffs that compete. For the plain nucleolus they are the imputations. *)
  Definition feasible (x : list F) : Prop :=
    efficient x
    /\ (has_bounds K = true -> individually_rational x)
    /\ (forall c, In c (constraints K) -> satisfies x c).

  (** The excess measures a coalition's complaint. The list has the loudest first. *)
  Definition excess (x : list F) (C : coalition) : F := gain x C / of_Q (divisor K C).

  Definition sorted_excesses (x : list F) : list F :=
    descending (map (excess x) (proper_coalitions (players G))).

  (** Schmeidler's definition: x is feasible, and beats every other feasible payoff. *)
  Definition lexicographic_minimum (x : list F) : Prop :=
    feasible x
    /\ forall y, feasible y -> y <> x ->
         lexicographically_less (sorted_excesses x) (sorted_excesses y).
End Solutions.

(** ** The claims

    Each holds in every ordered field. A denial too, so it says more than "not in every one". *)

(** The rational payoff x is the K of G: its nucleolus, say. Or it is not. *)
Definition is_the (K : concept) (G : game) (x : list Q) : Prop :=
  forall F, lexicographic_minimum F G K (map (of_Q F) x).

Definition is_not_the (K : concept) (G : game) (x : list Q) : Prop :=
  forall F, ~ lexicographic_minimum F G K (map (of_Q F) x).

(** It is in the core, or it is not. *)
Definition is_in_the_core (G : game) (x : list Q) : Prop := forall F, core F G (map (of_Q F) x).

Definition is_not_in_the_core (G : game) (x : list Q) : Prop :=
  forall F, ~ core F G (map (of_Q F) x).

(** No payoff at all is in the core, or some payoff is. *)
Definition core_is_empty (G : game) : Prop := forall F x, ~ core F G x.

Definition core_is_not_empty (G : game) : Prop := forall F, exists x, core F G x.

(** The least-core value is the least epsilon whose epsilon-core is not empty. *)
Definition has_least_core_value (G : game) (epsilon : Q) : Prop :=
  forall F, (exists x, epsilon_core F G (of_Q F epsilon) x)
            /\ (forall other y, epsilon_core F G other y -> (of_Q F epsilon <= other)%F).
