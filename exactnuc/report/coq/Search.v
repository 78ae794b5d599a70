(** * The least that a coalition is paid, among those that meet some quotas

    A dynamic programme reads the players in a given order. Its state is the weight that each
    rule still lacks, and it keeps one demand for each state. *)

From Coq Require Import List QArith Lia Bool FMapPositive.
From Exactnuc Require Import Definitions Vectors Demands.
Import ListNotations.
Local Open Scope Z_scope.

(** ** States as the keys of a map *)

(** The bits of p, each marked as such, then an end mark, and then the rest. *)
Fixpoint prefix (p rest : positive) : positive :=
  match p with
  | xH => rest~0
  | xO higher => (prefix higher rest)~0~1
  | xI higher => (prefix higher rest)~1~1
  end%positive.

(** Both parts can be read back. *)
Lemma prefix_injective p : forall q r s, prefix p r = prefix q s -> p = q /\ r = s.
Proof.
  induction p as [p IH | p IH |]; intros [q | q |] r s Hequal; try discriminate.
  - now injection Hequal as [-> ->]%IH.
  - now injection Hequal as [-> ->]%IH.
  - now injection Hequal.
Qed.

(** The last lack needs no marks, which halves the depth of the map. *)
Fixpoint key (state : list N) : positive :=
  match state with
  | [] => xH
  | [lack] => (N.succ_pos lack)~1
  | lack :: rest => (prefix (N.succ_pos lack) (key rest))~0
  end.

(** So different states have different keys. *)
Lemma key_injective s : forall t, key s = key t -> s = t.
Proof.
  assert (Hlacks : forall a b, N.succ_pos a = N.succ_pos b -> a = b).
  { intros a b Hequal. now rewrite <- (N.pos_pred_succ a), Hequal, N.pos_pred_succ. }
  induction s as [| a [| a' s] IH]; intros [| b [| b' t]] Hequal; try easy.
  - now injection Hequal as ->%Hlacks.
  - injection Hequal as [->%Hlacks Hrest]%prefix_injective. now rewrite (IH (b' :: t) Hrest).
Qed.

Notation entry := (list N * demand)%type.
Notation frontier := (PositiveMap.t entry).

Definition put (state : list N) (d : demand) (m : frontier) : frontier :=
  let k := key state in
  let merged := match PositiveMap.find k m with Some (_, e) => merge d e | None => d end in
  PositiveMap.add k (state, merged) m.

Definition gather (entries : list entry) : frontier :=
  fold_right (fun e => put (fst e) (snd e)) (PositiveMap.empty _) entries.

(** One entry for each state. *)
Definition merge_states (entries : list entry) : list entry :=
  map snd (PositiveMap.elements (gather entries)).

Definition stronger (d e : demand) : Prop :=
  forall paid normal, met d paid normal -> met e paid normal.

(** Each entry's state is in the map, with a demand at least as strong. *)
Lemma gather_keeps state d entries : In (state, d) entries ->
  exists e, PositiveMap.find (key state) (gather entries) = Some (state, e) /\ stronger e d.
Proof.
  induction entries as [| [other d'] entries IH]; [easy |].
  change (gather (_ :: entries)) with (put other d' (gather entries)). unfold put, stronger.
  intros [Hfirst | (e & Hfound & Hstronger)%IH].
  - injection Hfirst as -> ->. rewrite PositiveMap.gss. eexists. split; [reflexivity |].
    destruct (PositiveMap.find _ _) as [[same old] |]; [| trivial].
    now intros paid normal [Hmet _]%merge_sound.
  - destruct (Pos.eq_dec (key state) (key other)) as [<-%key_injective | Hdifferent].
    + rewrite PositiveMap.gss, Hfound. eexists. split; [reflexivity |].
      now intros paid normal [_ Hmet%Hstronger]%merge_sound.
    + rewrite PositiveMap.gso by trivial. eauto.
Qed.

(** So merging loses no demand. *)
Lemma merge_states_keeps state d entries : In (state, d) entries ->
  exists e, In (state, e) (merge_states entries) /\ stronger e d.
Proof.
  intros (e & Hfound%PositiveMap.elements_correct & Hstronger)%gather_keeps.
  exists e. split; [exact (in_map snd _ _ Hfound) | exact Hstronger].
Qed.

(** ** Sums over the unread players *)

Fixpoint over_players (f : nat -> Z) (unread : list nat) : Z :=
  match unread with [] => 0 | i :: later => f i + over_players f later end.

Definition unread_part (a : vector) (C : coalition) : list nat -> Z :=
  over_players (fun i => if nth i C false then nth i a 0 else 0).

Definition least_part (a : vector) : list nat -> Z := over_players (fun i => Z.min 0 (nth i a 0)).
Definition most_part (a : vector) : list nat -> Z := over_players (fun i => Z.max 0 (nth i a 0)).

(** No choice of members has less than the negative entries, or more than the positive ones. *)
Lemma unread_part_bounds a C unread :
  least_part a unread <= unread_part a C unread <= most_part a unread.
Proof.
  unfold least_part, unread_part, most_part.
  induction unread as [| i later IH]; cbn; [| destruct (nth i C false)]; lia.
Qed.

(** Zeros add up to 0. *)
Lemma unread_part_zeros a C unread :
  forallb (fun i => nth i a 0 =? 0) unread = true -> unread_part a C unread = 0.
Proof.
  unfold unread_part. induction unread as [| i later IH]; [trivial |]. cbn.
  intros [->%Z.eqb_eq ->%IH]%andb_prop. now destruct (nth i C false).
Qed.

(** ** The programme *)

Section Search.
  (** Each rule's weights, none of them negative; the payoff; and the normal. *)
  Variables (rules : list vector) (pay normal : vector).

  (** The state once a player with these weights joins. A lack stops at 0. *)
  Fixpoint supply (state : list N) (weights : vector) : list N :=
    match state, weights with
    | lack :: later, weight :: rest => Z.to_N (Z.of_N lack - weight) :: supply later rest
    | _, _ => []
    end.

  Fixpoint can_win (state : list N) (available : vector) : bool :=
    match state, available with
    | lack :: later, weight :: rest => (Z.of_N lack <=? weight) && can_win later rest
    | _, _ => true
    end.

  (** An entry is dropped if its vote is lost, or if its demand is sure to be met. *)
  Definition open_entries (unread : list nat) (entries : list entry) : list entry :=
    let available := map (fun weights => most_part weights unread) rules in
    let least_paid := least_part pay unread in
    let normals_are_zero := forallb (fun i => nth i normal 0 =? 0) unread in
    filter (fun e => can_win (fst e) available
                     && negb (is_settled least_paid normals_are_zero (snd e))) entries.

  Definition read_player (i : nat) (entries : list entry) : list entry :=
    let weights := map (fun weights => nth i weights 0) rules in
    let joined := join (nth i pay 0) (nth i normal 0) in
    entries ++ map (fun e => (supply (fst e) weights, joined (snd e))) entries.

  Fixpoint search (unread : list nat) (entries : list entry) : bool :=
    match open_entries unread entries, unread with
    | [], _ => true
    | _, [] => false
    | open, i :: later => search later (read_player i (merge_states open))
    end.

  (** ** It is sound, for any one coalition C *)

  Variable C : coalition.
  Hypothesis weights_nonnegative : Forall (Forall (Z.le 0)) rules.

  Definition supplied (unread : list nat) (state : list N) : Prop :=
    Forall2 (fun lack weights => Z.of_N lack <= unread_part weights C unread) state rules.

  (** A state that C completes is never dropped as lost. *)
  Lemma supplied_can_win unread state : supplied unread state ->
    can_win state (map (fun weights => most_part weights unread) rules) = true.
  Proof.
    unfold supplied. clear weights_nonnegative.
    induction 1 as [| lack weights state others Hlack _ IH]; [trivial |].
    pose proof (unread_part_bounds weights C unread).
    cbn [map can_win]. rewrite IH, andb_true_r. lia.
  Qed.

  (** So a lack of 0 is always supplied. *)
  Lemma unread_part_nonnegative weights unread :
    Forall (Z.le 0) weights -> 0 <= unread_part weights C unread.
  Proof.
    intros Hweights. rewrite Forall_forall in Hweights. unfold unread_part.
    induction unread as [| i later IH]; [easy |]. cbn.
    destruct (nth i C false), (nth_in_or_default i weights 0) as [Hi%Hweights | Hi]; lia.
  Qed.

  (** C completes the state that its own choice of the next player leads to. *)
  Lemma supplied_later i later state : supplied (i :: later) state ->
    supplied later (if nth i C false then supply state (map (fun w => nth i w 0) rules) else state).
  Proof.
    unfold supplied. induction 1 as [| lack weights state others Hlack _ IH].
    - destruct (nth i C false); constructor.
    - apply Forall_cons_iff in weights_nonnegative as [Hweights Hothers].
      apply (unread_part_nonnegative _ later) in Hweights. specialize (IH Hothers).
      unfold unread_part in Hlack, Hweights |- *. cbn [over_players] in Hlack.
      destruct (nth i C false); (constructor; [lia | exact IH]).
  Qed.

  (** An entry that C completes is dropped only if C meets its demand. *)
  Lemma open_or_met unread entries state d : In (state, d) entries -> supplied unread state ->
    In (state, d) (open_entries unread entries)
    \/ met d (unread_part pay C unread) (unread_part normal C unread).
  Proof.
    intros Hin Hcan_win%supplied_can_win. unfold open_entries.
    rewrite filter_In. cbn [fst snd]. rewrite Hcan_win.
    destruct (is_settled _ _ d) eqn:Hsettled; [right | now left].
    apply (is_settled_sound _ _ _ _ _ Hsettled).
    - apply unread_part_bounds.
    - apply unread_part_zeros.
  Qed.

  (** Follow C's choices through the layers, until its entry is dropped. *)
  Lemma search_sound unread : forall entries state d,
    search unread entries = true -> In (state, d) entries -> supplied unread state ->
    met d (unread_part pay C unread) (unread_part normal C unread).
  Proof.
    induction unread as [| i later IH]; intros entries state d Hsearch Hin Hsupplied.
    all: destruct (open_or_met _ _ _ _ Hin Hsupplied) as [Hopen | Hmet]; [| exact Hmet].
    all: cbn [search] in Hsearch; destruct (open_entries _ entries) as [| first rest]; try easy.
    apply merge_states_keeps in Hopen as (e & Hkept & Hstronger). apply Hstronger.
    apply supplied_later in Hsupplied. unfold unread_part. cbn [over_players].
    destruct (nth i C false).
    - apply join_sound. refine (IH _ _ _ Hsearch _ Hsupplied).
      apply in_or_app. right. apply in_map_iff. now exists (state, e).
    - refine (IH _ _ _ Hsearch _ Hsupplied). apply in_or_app. now left.
  Qed.
End Search.
