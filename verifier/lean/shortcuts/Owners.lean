theorem owner_fast (W v) : owner W v = nth W v 0 := nth_eq ..

theorem emptyPieces_fast (T v) : emptyPieces T v = keep (upTo T.n) (isZero T · v) := by
  rw [keep_eq]; exact filter_iff fun _ => isZero_iff

def areNested (sets : List (List Nat)) : Bool :=
  every sets fun A => every sets fun B => every A (· ∈ B) || every B (· ∈ A)

theorem NestedSupports_fast (T) : NestedSupports T ↔ every T.simplices fun s =>
    spelled (fun v => spelled (fun k next => next k) (emptyPieces T v)) s areNested := by
  simp only [NestedSupports, every_iff, areNested,
    spelled_eq (γ := Bool) fun v => spelled_by (fun k => k) (emptyPieces T v), List.map_id',
    List.forall_mem_map, Bool.or_eq_true, decide_eq_true_iff]

def combined (T : Triangulation) (agents : List Labeling) (W : List Nat) : Labeling :=
  T.vertexNumbers.rec [] fun v _ rest => entry W 0 v fun i => entry agents [] (i - 1) fun L =>
    entry L [] v (· :: rest)

theorem combine_fast (T agents W) : combine T agents W = combined T agents W := by
  simp only [combined, entry_eq]
  exact T.vertexNumbers.rec (motive := fun l => l.map _ = l.rec [] _) rfl fun _ _ => congrArg _

theorem Diverse_fast (T W) : Diverse T W ↔ every T.simplices fun s => spelled (entry W 0) s (·.Nodup) := by
  simp only [Diverse, every_iff, spelled_eq (entry_eq (β := Bool) W 0), decide_eq_true_iff]; rfl

def classOf (T : Triangulation) (v : Nat) : Point := keep (pointOf T v) (· ≠ 0)

def friendsShare (T : Triangulation) (W : List Nat) : Bool :=
  every T.vertexNumbers fun v =>
    every (forced (hashPoint (classOf T v)) (having (hashPoint <| classOf T ·) T.vertexNumbers)) fun w =>
      Nat.beq (nth W v 0) (nth W w 0) || classOf T v ≠ classOf T w

theorem FriendlyOwners_fast (T W) : FriendlyOwners T W ↔ friendsShare T W := by
  simp only [FriendlyOwners, friendsShare, every_iff, forced_eq, having_eq, List.mem_filter, Bool.or_eq_true,
    decide_eq_true_iff, Nat.beq_eq, classOf, keep_eq, point_fast, owner_fast, nonzero]
  exact forall₂_congr fun v _ => forall_congr' fun w =>
    ⟨fun h m => Decidable.or_iff_not_imp_right.mpr fun same => h m.1 (Decidable.not_not.mp same),
      fun h m same => (h ⟨m, congrArg _ same.symm⟩).resolve_right (· same)⟩

/-- Passes on a rational in lowest terms, so that arithmetic on it is remembered. -/
def forcedRat {β : Type} (q : Rat) (next : Rat → β) : β :=
  forced q.den fun d => q.num.rec (fun a => forced a fun a => next (mkRat (.ofNat a) d))
    fun a => forced a fun a => next (mkRat (.negSucc a) d)

theorem forcedRat_eq {β : Type} (q) (next : Rat → β) : forcedRat q next = next q := by
  refine .trans ?_ (congrArg next q.mkRat_self)
  simp only [forcedRat, forced_eq]
  cases q.num <;> rfl

def greatest {α : Type} (l : List α) (size : α → Rat) : Rat :=
  l.rec 0 fun a _ most => forcedRat (size a) fun a => forcedRat most fun b => max a b

theorem largest_fast {α : Type} (l : List α) (size) : largest l size = greatest l size := by
  simp only [greatest, forcedRat_eq]
  exact l.rec rfl fun _ _ => congrArg _

def corners (P : Triangulation) (σ : List Nat) (m : Nat) : Point :=
  spelled forced (σ.take m) fun face => mapOnto (upTo P.n) (fun k =>
    spelled (fun v => entry (pointOf P v) 0 (k - 1)) face fun cs => cs.sum / cs.length) []

theorem barycentre_eq (P σ m) : barycentre P (σ.take m) = corners P σ m := by
  simp only [corners, spelled_eq (forced_eq (β := Point)), List.map_id', mapOnto_eq, List.append_nil,
    spelled_eq (γ := Rat) fun _ => entry_eq _ _ _, List.length_map, ← point_fast]; rfl

def isSubdivided (T P : Triangulation) (W : List Nat) : Bool :=
  every P.simplices fun s => every (orders P.n s) fun σ =>
    search (fun t => tally t fun v => hashPoint (pointOf T v)) T.simplices
      (tally (upTo P.n) fun m => hashPoint (corners P σ m)) fun t =>
      every (upTo P.n) fun m => anyOf t fun v =>
        Nat.beq (nth W v 0) m && samePoint (pointOf T v) (corners P σ m)

theorem Subdivides_fast (T P W) : Subdivides T P W ↔
    T.n = P.n ∧ T.simplices.length = ∑ s ∈ P.simplices, (orders P.n s).length ∧ isSubdivided T P W := by
  simp only [Subdivides, isSubdivided, every_iff, search_iff, anyOf_iff, Bool.and_eq_true, Nat.beq_eq,
    samePoint_iff, barycentre_eq, point_fast, owner_fast]
