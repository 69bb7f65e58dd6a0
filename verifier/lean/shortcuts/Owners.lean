theorem owner_fast (W v) : owner W v = nth W v 0 := nth_eq ..

theorem emptyPieces_fast (T v) : emptyPieces T v = keep (upTo T.n) (isZero T · v) := by
  rw [keep_eq]; exact filter_iff fun _ => isZero_iff

def areNested (sets : List (List Nat)) : Bool :=
  every sets fun A => every sets fun B => every A (· ∈ B) || every B (· ∈ A)

theorem NestedSupports_fast (T) : NestedSupports T ↔ every T.simplices fun s =>
    spelled (fun v => written (emptyPieces T v)) s areNested := by
  simp only [NestedSupports, every_iff, areNested,
    spelled_eq (γ := Bool) fun v => written_eq (emptyPieces T v),
    List.forall_mem_map, Bool.or_eq_true, decide_eq_true_iff]

def combined (T : Triangulation) (agents : List Labeling) (W : List Nat) : Labeling :=
  T.vertexNumbers.rec [] fun v _ rest => entry W 0 v fun i => entry agents [] (i - 1) fun L =>
    entry L [] v (· :: rest)

theorem combine_fast (T agents W) : combine T agents W = combined T agents W := by
  simp only [combined, entry_eq]
  exact T.vertexNumbers.rec (motive := fun l => l.map _ = l.rec [] _) rfl fun _ _ => congrArg _

theorem Diverse_fast (T W) : Diverse T W ↔ every T.simplices fun s => spelled (entry W 0) s (·.Nodup) := by
  simp only [Diverse, every_iff, spelled_eq (entry_eq (β := Bool) W 0), decide_eq_true_iff]; rfl

def classOf (T : Triangulation) (v : Nat) : Point := support (pointOf T v)

theorem classOf_eq (T : Triangulation) (v) : nonzero (T.point v) = classOf T v :=
  (nonzero_eq _).trans (congrArg _ (point_fast T v))

def friendsShare (T : Triangulation) (W : List Nat) : Bool :=
  every T.vertexNumbers fun v =>
    every (forced (hashPoint (classOf T v)) (having (hashPoint <| classOf T ·) T.vertexNumbers)) fun w =>
      either (Nat.beq (nth W v 0) (nth W w 0)) (isnt (samePoint (classOf T v) (classOf T w)))

theorem FriendlyOwners_fast (T W) : FriendlyOwners T W ↔ friendsShare T W = true := by
  refine .symm (every_iff.trans (forall₂_congr fun v _ => every_iff.trans (forall_congr' fun w => ?_)))
  rewrite [forced_eq, mem_having, either_iff, isnt_iff samePoint_iff, beq_iff, classOf_eq, classOf_eq,
    owner_fast, owner_fast]
  exact ⟨fun h m same => (h ⟨m, congrArg _ same.symm⟩).resolve_right (not_not_intro same),
    fun h m => Classical.or_iff_not_imp_right.mpr fun same => h m.1 (Classical.not_not.mp same)⟩

/-- Written out, so that vertices which agree before a cut share its place. -/
def cutOf (T : Triangulation) (v k : Nat) : Rat := written ((pointOf T v).take k) List.sum

theorem cut_fast (T v k) : cut T v k = cutOf T v k :=
  (congrArg (fun x => (x.take k).sum) (point_fast T v)).trans (written_eq _ List.sum).symm

def greatest {α : Type} (l : List α) (size : α → Rat) : Rat :=
  l.rec 0 fun a _ most => (atMost (size a) most).rec (size a) most

theorem greatest_eq {α : Type} (l : List α) (size) : largest l size = greatest l size := by
  have step {a b : Rat} {c : Bool} : (c = true ↔ a ≤ b) → max a b = c.rec a b :=
    c.rec (fun h => if_neg (mt h.mpr Bool.false_ne_true)) fun h => if_pos (h.mp rfl)
  exact l.rec rfl fun a _ ih => (congrArg (max (size a)) ih).trans (step atMost_iff)

def spread (T : Triangulation) (v w : Nat) : Rat :=
  greatest (upTo T.n) fun k => less (cutOf T v k) (cutOf T w k)

theorem mesh_fast (T) : mesh T = greatest T.simplices fun s => greatest s fun v =>
    greatest s (spread T v) := by
  unfold spread
  simp only [mesh, greatest_eq, cut_fast, less_eq]; exact rfl

def centre (P : Triangulation) (face : List Nat) : Point :=
  mapOnto (upTo P.n) (fun k => spelled (place P k) face fun cs => cs.sum / Nat.cast cs.length) []

def corners (P : Triangulation) (σ : List Nat) (m : Nat) : Point := written (σ.take m) (centre P)

theorem barycentre_eq (P σ m) : barycentre P (σ.take m) = corners P σ m := by
  unfold corners centre
  rewrite [written_eq, mapOnto_eq, List.append_nil]
  refine List.map_congr_left fun k _ => ?_
  rewrite [spelled_eq (place_eq P k), List.length_map]
  exact rfl

def isSubdivided (T P : Triangulation) (W : List Nat) : Bool :=
  every P.simplices fun s => every (orders P.n s) fun σ => written σ fun σ =>
    search (fun t => tally t fun v => hashPoint (pointOf T v)) T.simplices
      (tally (upTo P.n) fun m => hashPoint (corners P σ m)) fun t =>
      every (upTo P.n) fun m => anyOf t fun v =>
        both (Nat.beq (nth W v 0) m) (samePoint (pointOf T v) (corners P σ m))

theorem Subdivides_fast (T P W) : Subdivides T P W ↔
    T.n = P.n ∧ T.simplices.length = ∑ s ∈ P.simplices,
      (orders P.n s).length ∧ isSubdivided T P W = true := by
  simp only [Subdivides, isSubdivided, every_iff, search_iff, anyOf_iff, both_iff, beq_iff, written_eq,
    samePoint_iff, barycentre_eq, point_fast, owner_fast]
