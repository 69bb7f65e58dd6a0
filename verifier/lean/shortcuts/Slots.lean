/-! Slots. Vertices that are tied choose together, and a labeling that meets the hypotheses is one choice
in each slot. A hint says which vertices share a slot; the choices are worked out here. -/

def listOf {α β : Type} (l : List α) (g : α → β) : List β := l.rec [] fun a _ => List.cons (g a)

theorem listOf_eq {α β : Type} (l : List α) (g : α → β) : listOf l g = l.map g :=
  l.rec rfl fun a _ => congrArg (List.cons (g a))

def gather {α β : Type} (l : List α) (g : α → List β) : List β :=
  l.rec [] fun a _ rest => (g a).rec rest fun b _ => List.cons b

theorem gather_eq {α β : Type} (l : List α) (g : α → List β) : gather l g = l.flatMap g :=
  l.rec rfl fun a l ih =>
    show ((g a).rec (gather l g) fun b _ => List.cons b : List β) = g a ++ l.flatMap g from
    (g a).rec ih fun b _ => congrArg (List.cons b)

def downFrom (n : Nat) : List Nat := n.rec [] fun k => List.cons k

theorem mem_downFrom {n k : Nat} : k ∈ downFrom n ↔ k < n :=
  n.rec (iff_of_false List.not_mem_nil k.not_lt_zero) fun _ ih =>
    List.mem_cons.trans ((or_congr_right ih).trans (or_comm.trans Nat.lt_succ_iff_lt_or_eq.symm))

def has (l : List Nat) (x : Nat) : Bool := anyOf l (Nat.beq x)

theorem has_iff {l x} : has l x = true ↔ x ∈ l :=
  anyOf_iff.trans ((exists_congr fun _ => and_congr_right' beq_iff).trans exists_eq_right')

def placeIn {α : Type} (l : List α) (p : α → Bool) : Nat := l.rec 0 fun a _ rest => (p a).rec rest.succ 0

theorem placeIn_spec {α : Type} {p : α → Bool} {x} (is : ∀ a, p a = true ↔ x = a) {l : List α} (m : x ∈ l) :
    placeIn l p < l.length ∧ ∀ g : α → Nat, (l.map g).getD (placeIn l p) 0 = g x := by
  induction l with
  | nil => nomatch m
  | cons a l ih =>
    rewrite [show placeIn (a :: l) p = (p a).rec (placeIn l p).succ 0 from rfl]
    cases h : p a
    · exact (ih ((List.mem_cons.mp m).resolve_left (mt (is a).mpr (ne_true_of_eq_false h)))).imp_left
        Nat.succ_lt_succ
    · exact ⟨Nat.succ_pos _, fun g => congrArg g ((is a).mp h).symm⟩

def placeOf (l : List Nat) (x : Nat) : Nat := placeIn l (Nat.beq x)

theorem placeOf_spec {l x} (m : x ∈ l) (g : Nat → Nat) : nth (l.map g) (placeOf l x) 0 = g x :=
  (nth_eq ..).symm.trans ((placeIn_spec (fun _ => beq_iff) m).2 g)

def numerals {β : Type} : List Nat → (List Nat → β) → β := spelled forced

theorem numerals_eq {β : Type} (l) (next : List Nat → β) : numerals l next = next l :=
  (spelled_eq (g := id) forced_eq l next).trans (congrArg next l.map_id)

def allowedAt (H : Hypotheses) (v : Nat) : List Nat :=
  written (keep H.among fun a => hasBit (mask id a.2) v) fun among =>
    keep (downFrom H.labels) fun x => every among fun a => has a.1 x

theorem mem_allowedAt {H ℓ v} (meets : Meets H ℓ) (h : v < H.vertices) : ℓ v ∈ allowedAt H v := by
  simp only [allowedAt, written_eq, keep_eq, List.mem_filter, mem_downFrom, every_iff, has_iff, hasBit_mask,
    List.map_id]
  exact ⟨meets.1 v (List.mem_range.mpr h), fun a m => meets.2.1 a m.1 v m.2⟩

def tiesOf (H : Hypotheses) : List (List Nat × Nat × Nat) := gather H.tied fun t => listOf t.2 (Prod.mk t.1)

/-- The ties between v and the vertices of a group. -/
def tiesAt (H : Hypotheses) (v : Nat) (group : List Nat) : List (List Nat × Nat × Nat) :=
  keep (gather [(·.2.1), (·.2.2)] fun side => having side (tiesOf H) v) fun t =>
    both (has group t.2.1) (has group t.2.2)

/-- The ways to label a group of vertices, from the last to the first. -/
def waysFor (H : Hypotheses) (group : List Nat) : List (List Nat) :=
  group.rec [[]] fun v t rest => gather rest fun way =>
    keep (listOf (allowedAt H v) (· :: way)) fun way => every (tiesAt H v (v :: t)) fun tie =>
      Nat.beq (nth way (placeOf (v :: t) tie.2.2) 0) (nth tie.1 (nth way (placeOf (v :: t) tie.2.1) 0) 0)

theorem mem_waysFor {H ℓ} (meets : Meets H ℓ) (group : List Nat) :
    (∀ v ∈ group, v < H.vertices) → group.map ℓ ∈ waysFor H group := by
  refine group.rec (fun _ => .head _) fun v t ih h => ?_
  show _ ∈ gather (waysFor H t) _
  simp only [gather_eq, keep_eq, listOf_eq, List.mem_flatMap, List.mem_filter, every_iff]
  refine ⟨_, ih fun w m => h w (.tail _ m), List.mem_map_of_mem (mem_allowedAt meets (h v (.head _))), ?_⟩
  simp only [tiesAt, tiesOf, gather_eq, keep_eq, listOf_eq, List.mem_flatMap, List.mem_filter, mem_having,
    List.mem_map, both_iff, has_iff]
  rintro _ ⟨⟨_, _, ⟨tie, listed, pair, m, rfl⟩, _⟩, first, second⟩
  rewrite [placeOf_spec first, placeOf_spec second, ← nth_eq]
  exact beq_iff.mpr (meets.2.2 tie listed pair m)

/-- The slot of each vertex, and the vertices of each slot. -/
structure Slots where
  H : Hypotheses
  slot : List Nat
  groups : List (List Nat)

def groupOf (S : Slots) (s : Nat) : List Nat := keep (nth S.groups s []) (Nat.blt · S.H.vertices)

def waysAt (S : Slots) (s : Nat) : List (List Nat) := numerals (groupOf S s) (waysFor S.H)

/-- The slot of v, and the label that v has under each of its choices. -/
def columnOf (S : Slots) (v : Nat) : Pair Nat (List Nat) :=
  entry S.slot 0 v fun s => forced s fun s =>
    numerals (listOf (waysAt S s) (nth · (placeOf (groupOf S s) v) 0)) (Pair.mk s)

def isPlaced (S : Slots) (v : Nat) : Bool := has (groupOf S (columnOf S v).1) v

/-- Each slot s makes the choice σ s, and that gives the labeling ℓ. -/
def Chooses (S : Slots) (ℓ σ : Nat → Nat) : Prop :=
  (∀ s, σ s < size (waysAt S s)) ∧
  ∀ v, isPlaced S v = true → (columnOf S v).2.getD (σ (columnOf S v).1) 0 = ℓ v ∧ ℓ v ∈ (columnOf S v).2

theorem exists_choice {S : Slots} {ℓ} (meets : Meets S.H ℓ) : ∃ σ, Chooses S ℓ σ := by
  have way (s) : (groupOf S s).map ℓ ∈ waysAt S s := by
    rewrite [waysAt, numerals_eq, groupOf, keep_eq]
    exact mem_waysFor meets _ fun _ m => Nat.blt_eq.mp (List.mem_filter.mp m).2
  have found (s) := placeIn_spec (alike_iff beq_iff _) (way s)
  refine ⟨_, fun s => size_eq _ ▸ (found s).1, fun v => ?_⟩
  simp only [isPlaced, columnOf, entry_eq, forced_eq, numerals_eq, listOf_eq, has_iff]
  exact fun m => ⟨((found _).2 _).trans (placeOf_spec m ℓ), List.mem_map.mpr ⟨_, way _, placeOf_spec m ℓ⟩⟩
