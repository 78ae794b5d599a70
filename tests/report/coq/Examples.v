(** The definitions, and the checks that no exported file reaches, on games worked by hand. *)

Import List List.ListNotations QArith Definitions Vectors Spans Excesses Steps.
Import NucleolusChecker CoreChecker Tables Votes Bankruptcies Airports.

Definition values_of (G : game) : list Q :=
  map (fun C => Qred (value G C)) (coalitions (players G)).
Ltac computes := vm_compute; reflexivity.

(** ** Games. The coalitions come as none, 3, 2, 23, 1, 13, 12, 123. *)

Goal proper_coalitions 2 = [ [false; true]; [true; false] ]. computes. Qed.
Goal alone 3 1 = [false; true; false]. computes. Qed.

Goal values_of (bankruptcy 400 [100; 200; 300]) = [0; 100; 0; 300; 0; 200; 100; 400]. computes. Qed.
Goal values_of (airport [1; 5; 3]) = [0; 3; 5; 5; 1; 3; 5; 5]. computes. Qed.

(** Player 1 with another player, or else players 2 and 3. So it is a simple majority. *)
Definition majority := voting 3
  [ [ {| weights := [1; 0; 0]; quota := 1 |}; {| weights := [0; 1/2; 1/3]; quota := 1/3 |} ];
    [ {| weights := [0; 1; 1]; quota := 2 |} ] ].
Goal values_of majority = [0; 0; 0; 1; 0; 1; 1; 1]. computes. Qed.

(** The rows of a large table are in binary order. *)
Definition counting :=
  map (fun row => map (fun i => inject_Z (Z.of_nat (256 * row + i))) (seq 0 256)).
Goal in_binary_order (counting [0; 1; 2; 3]%nat) (of_bits 10 0x2c5) = 709. computes. Qed.

(** ** Excesses, in the rationals *)

Definition excesses_at G K x : list Q :=
  map Qcanon.this (sorted_excesses Consistency.rationals G K (map (of_Q Consistency.rationals) x)).

Goal excesses_at majority nucleolus [1/2; 1/2; 0] = [1#2; 1#2; 0; 0; -1#2; -1#2]. computes. Qed.
Goal excesses_at majority (per_capita nucleolus) [1; 0; 0] = [1#2; 0; 0; 0; 0; -1]. computes. Qed.
Goal excesses_at (airport [1; 5]) nucleolus [2; 3] = [1; -2]. computes. Qed.

(** ** A vote with alternatives *)

Definition pairs := [(1, of_bits 3 3); (1, of_bits 3 5); (1, of_bits 3 6)]%Z.
Definition thirds := [1/3; 1/3; 1/3].
Definition one_step level members inverse :=
  [ {| level := level; members := members; supports := []; inverse := inverse |} ].

Goal is_the nucleolus majority thirds.
Proof.
  apply (check_proof_sound nucleolus _ (voting_oracle _ _) _ (one_step (1/3) pairs None)). computes.
Qed.

(** Only the second alternative lets players 2 and 3 win, who are paid least here. *)
Goal affirms (voting_oracle _ _ : oracle majority _) (as_fractions [3/5; 1/5; 1/5])
       [ {| normal := proper_normal 3; ceiling := 1/5 |} ] = false.
Proof. computes. Qed.

(** ** The bound settles a vote whose weights have a common divisor, but for a dummy's *)

Goal price_suffices [2; 1; 1; 1; 0]%Z 3
       (rounded_up (among_the_paid [2; 1; 1; 1; 0]%Z {| votes := [8; 4; 4; 4; 1]%Z; needed := 11 |}))
     = true.
Proof. computes. Qed.

(** ** An inverse in place of elimination. Its first column is for everyone. *)

Definition with_inverse rows :=
  check_proof nucleolus majority (voting_oracle _ _) thirds (one_step (1/3) pairs (Some rows)).

Goal with_inverse [ [1; 0; 0; -1]; [1; 0; -1; 0]; [1; -1; 0; 0] ]%Z = true. computes. Qed.
Goal with_inverse [ [1; 0; 0; -1]; [1; 0; -1; 0]; [0; 0; 0; 1] ]%Z = false. computes. Qed.
Goal with_inverse [ [1; 0; 0; -1]; [1; 0; -1; 0] ]%Z = false. computes. Qed.

(** ** The core *)

Goal core_is_empty majority /\ has_least_core_value majority (1/3).
Proof.
  apply positive_least_core; [reflexivity |].
  apply (check_least_core_sound _ (voting_oracle _ _) _ thirds pairs). computes.
Qed.

(** The first player's cost of 2 is shared, so each saves 1 by staying. *)
Definition runway := airport [2; 6].
Definition singles := [(1, of_bits 2 1); (1, of_bits 2 2)]%Z.

Goal core_is_not_empty runway /\ has_least_core_value runway (-1).
Proof.
  apply nonpositive_least_core; [reflexivity |].
  apply (check_least_core_sound _ (airport_oracle _) _ [1; 5] singles). computes.
Qed.

Goal is_in_the_core runway [2; 4].
Proof. apply (check_inside_sound _ (airport_oracle _)). computes. Qed.

Goal core_is_not_empty runway.
Proof. apply (check_inside_not_empty _ (airport_oracle _) [0; 6]). computes. Qed.

Goal is_not_in_the_core runway [3; 3].
Proof. apply (check_outside_sound _ _ (Some (of_bits 2 1))). computes. Qed.

Goal is_not_in_the_core runway [1; 4].
Proof. apply (check_outside_sound _ _ None). computes. Qed.

Goal check_inside runway (airport_oracle _) [3; 3] = false. computes. Qed.
Goal check_inside runway (airport_oracle _) [1; 4] = false. computes. Qed.
Goal check_outside runway [2; 4] (Some (of_bits 2 1)) = false. computes. Qed.
Goal check_outside runway [2; 4] None = false. computes. Qed.

(** A value that can be reached but is not the least, with unbalanced or no coalitions. *)
Goal check_least_core runway (airport_oracle _) 0 [2; 4] (firstn 1 singles) = false. computes. Qed.
Goal check_least_core runway (airport_oracle _) 0 [2; 4] [] = false. computes. Qed.

(** Balanced coalitions at a level that others pass. *)
Goal check_least_core majority (voting_oracle _ _) (-1/3) thirds
       [(1, of_bits 3 1); (1, of_bits 3 2); (1, of_bits 3 4)]%Z = false.
Proof. computes. Qed.
