namespace Fast

/-! The kernel remembers the value of each term that it has met. `spelled` writes a list out before
it is passed on, so that equal lists become the same term, and their work is done once. -/

def spelledNat {β} (a : Nat) (next : Nat → β) : β :=
  Nat.rec (next 0) (fun m _ => next m.succ) a

def spelled {β} (l : List Nat) : (List Nat → β) → β :=
  l.rec (fun next => next []) fun a _ rest next => spelledNat a fun a => rest fun l => next (a :: l)

@[simp] theorem spelled_eq {β} (l : List Nat) (next : List Nat → β) : spelled l next = next l := by
  induction l generalizing next with
  | nil => rfl
  | cons a l ih => cases a <;> exact ih _

def total {α} (l : List α) (term : α → Int) : Int := l.rec 0 fun a _ sum => Int.add (term a) sum

theorem total_eq {α} (l : List α) (term : α → Int) : total l term = ∑ a ∈ l, term a := by
  induction l with
  | nil => rfl
  | cons a l ih => exact congrArg (term a + ·) ih

def keep {α} (l : List α) (p : α → Bool) : List α :=
  l.rec [] fun a _ rest => (p a).rec rest (a :: rest)

theorem keep_eq {α} (l : List α) (p : α → Bool) : keep l p = l.filter p := by
  induction l with
  | nil => rfl
  | cons a l ih => rw [List.filter_cons, ← ih]; simp only [keep]; cases p a <;> rfl

theorem cast_sum {α} (l : List α) (term : α → Int) (c : Rat) :
    ((∑ a ∈ l, term a : Int) : Rat) / c = ∑ a ∈ l, (term a : Rat) / c := by
  induction l <;> simp <;> grind

/-! Quicker ways to decide the same propositions. -/

def every {α} (l : List α) (p : α → Bool) : Bool := l.rec true fun a _ rest => (p a).rec false rest
def any {α} (l : List α) (p : α → Bool) : Bool := l.rec false fun a _ rest => (p a).rec rest true

theorem every_iff {α} (l : List α) (p : α → Bool) : every l p ↔ ∀ a ∈ l, p a := by
  induction l with
  | nil => simp [every]
  | cons a l ih => rw [List.forall_mem_cons, ← ih]; simp only [every]; cases p a <;> simp

theorem any_iff {α} (l : List α) (p : α → Bool) : any l p ↔ ∃ a ∈ l, p a := by
  induction l with
  | nil => simp [any]
  | cons a l ih => simp only [List.mem_cons, exists_eq_or_imp, ← ih]; simp only [any]; cases p a <;> simp

def decided {P : Prop} (b : Bool) (h : b ↔ P) : Decidable P :=
  Bool.rec (motive := fun b => (b ↔ P) → Decidable P)
    (fun h => isFalse (by simpa using h)) (fun h => isTrue (h.mp rfl)) b h

instance (priority := high) {α} (l : List α) (P : α → Prop) [DecidablePred P] : Decidable (∀ a ∈ l, P a) :=
  decided (every l (P ·)) (by simp [every_iff])

instance (priority := high) {α} (l : List α) (P : α → Prop) [DecidablePred P] : Decidable (∃ a ∈ l, P a) :=
  decided (any l (P ·)) (by simp [any_iff])

def mix (a h : Nat) : Nat := Nat.mod (Nat.mul (Nat.add h a) 48271) 2147483647
def hash (l : List Nat) : Nat := l.rec 1 fun a _ => mix a
def hashPoint (x : Point) : Nat := x.rec 1 fun c _ h => mix c.num.natAbs (mix c.den h)

def hashFirst {α} [DecidableEq α] (hash : α → Nat) : DecidableEq α := fun a b =>
  decided ((Nat.beq (hash a) (hash b)).rec false (decide (a = b))) (by
    cases h : Nat.beq (hash a) (hash b) with
    | true => simp
    | false => simpa using fun same => Nat.ne_of_beq_eq_false h (congrArg hash same))

instance (priority := high) : DecidableEq Point := hashFirst hashPoint
instance (priority := high) : DecidableEq Simplex := hashFirst hash

def inFacet (T : Triangulation) (k : Nat) (face : Simplex) : Bool :=
  every face fun v => coordinate (T.point v) k = 0

def inBoundary (T : Triangulation) (face : Simplex) : Bool := any (upTo T.n) (inFacet T · face)

theorem inBoundary_iff (T face) : inBoundary T face ↔ T.InBoundary face := by
  simp [inBoundary, inFacet, any_iff, every_iff]

theorem facet_eq (T : Triangulation) (k) : T.facet k = keep T.boundary (inFacet T k ·.2) := by
  rw [keep_eq]
  exact List.filter_congr fun _ _ => Bool.eq_iff_iff.mpr (by simp [inFacet, every_iff])

/-- The faces of an increasing simplex, each with its sign. -/
def facesOf (s : Simplex) : Int → Chain :=
  s.rec (fun _ => []) fun v t rest sign =>
    ((-1) ^ t.length * sign, t) :: (rest sign).map fun face => (face.1, v :: face.2)

theorem faces_eq (chain : Chain) (sorted : ∀ c ∈ chain, c.2.Pairwise (· < ·)) :
    faces chain = chain.flatMap fun c => facesOf c.2 c.1 := by
  unfold faces List.flatMap
  refine congrArg _ (List.map_congr_left fun (sign, s) member => ?_)
  replace sorted : s.Pairwise (· < ·) := sorted _ member
  clear member
  induction s with
  | nil => rfl
  | cons v t ih =>
    obtain ⟨least, sorted⟩ := List.pairwise_cons.mp sorted
    have step : facesOf (v :: t) sign
      = ((-1) ^ t.length * sign, t) :: (facesOf t sign).map fun face => (face.1, v :: face.2) := rfl
    have all : t.countP (v < ·) = t.length := by simpa using least
    simp only at ih
    simp [step, ← ih sorted, all]
    grind

/-! Determinants, in integers over a common denominator D. -/

def minor (entry : Nat → Nat → Int) (s : Simplex) : List Nat → Int :=
  s.rec (fun _ => 1) fun v _ rest columns => total columns fun k =>
    Int.mul (Int.mul ((-1) ^ columns.idxOf k) (entry v k)) (spelled (columns.erase k) rest)

def scaled (T : Triangulation) (D : Rat) (v k : Nat) : Int := (coordinate (T.point v) k * D).num

def volume (T : Triangulation) (D : Rat) (s : Simplex) : Rat :=
  minor (scaled T D) s (upTo T.n) / D ^ s.length

theorem volume_eq (T : Triangulation) (D : Rat) (positive : D ≠ 0)
    (whole : ∀ x ∈ T.vertices, ∀ c ∈ x, (c * D).num = c * D) : T.volume = volume T D := by
  have entry (v k) : (scaled T D v k : Rat) = coordinate (T.point v) k * D := by
    simp only [scaled, coordinate, Triangulation.point, List.getD_eq_getElem?_getD]
    cases hx : T.vertices[v]? with
    | none => simp
    | some x =>
      cases hc : x[k - 1]? with
      | none => simp [hc]
      | some c => simpa [hc] using whole x (List.mem_of_getElem? hx) c (List.mem_of_getElem? hc)
  funext s
  unfold Triangulation.volume volume
  generalize upTo T.n = columns
  induction s generalizing columns with
  | nil => simp [det, minor]; grind
  | cons v s ih =>
    have step : minor (scaled T D) (v :: s) columns = total columns fun k =>
      (-1) ^ columns.idxOf k * scaled T D v k * spelled (columns.erase k) (minor (scaled T D) s) := rfl
    rw [step, total_eq, cast_sum, List.map_cons, det]
    congr 2; funext k
    simp [ih, entry, Rat.pow_succ, Rat.div_def, Rat.inv_mul_rev]
    have := Rat.mul_inv_cancel D positive
    grind

/-! To compare equal entries of a list, first split it by the bits of a hash. -/

def inGroups {α} (hash : α → Nat) (ok : List α → Bool) : Nat → List α → Bool
  | 0, l => ok l
  | d + 1, l => every [0, 1] fun bit =>
    inGroups hash ok d (keep l fun a => Nat.beq (Nat.mod (Nat.shiftRight (hash a) d) 2) bit)

def groupsOk {α β} [DecidableEq β] (key : α → β) (hash : β → Nat) (ok : α → List α → Bool)
    (depth : Nat) (l : List α) : Bool :=
  inGroups (fun a => hash (key a)) (fun g => every g fun a => ok a (keep g (key · = key a))) depth l

theorem of_groupsOk {α β} [DecidableEq β] {key : α → β} {hash ok depth l}
    (h : groupsOk key hash ok depth l) : ∀ a ∈ l, ok a (l.filter (key · = key a)) := by
  induction depth generalizing l with
  | zero => simpa [groupsOk, inGroups, every_iff, keep_eq] using h
  | succ d ih =>
    intro a member
    have bit : Nat.mod (Nat.shiftRight (hash (key a)) d) 2 ∈ [0, 1] := by
      simp; exact Nat.mod_two_eq_zero_or_one _
    rw [groupsOk, inGroups, every_iff] at h
    have := ih (h _ bit) a (by simp [keep_eq, member])
    rw [keep_eq, List.filter_filter] at this
    rwa [List.filter_congr fun b _ => ?_]
    by_cases same : key b = key a <;> simp [same]

def mask (l : List Nat) : Nat := l.rec 0 fun v _ m => Nat.lor (Nat.pow 2 v) m

theorem of_mask {l : List Nat} {v} (h : (mask l).testBit v) : v ∈ l := by
  induction l with
  | nil => simp [mask] at h
  | cons a l ih =>
    have : (2 ^ a ||| mask l).testBit v := h
    simp [Nat.testBit_two_pow] at this
    grind

/-- T is a triangulation, with the orientations and the boundary that the hints give. -/
theorem geometry (T : Triangulation) (D : Rat) (oriented boundary : Chain)
    (points : D ≠ 0 ∧ (∀ x ∈ T.vertices, ∀ c ∈ x, (c * D).num = c * D) ∧
      (∀ x ∈ T.vertices, x.length = T.n ∧ x.sum = 1 ∧ ∀ c ∈ x, 0 ≤ c) ∧
      groupsOk id hashPoint (fun _ g => g.length = 1) T.vertices.length.log2 T.vertices)
    (lists : (∀ v ∈ T.vertexNumbers, (mask T.simplices.flatten).testBit v) ∧
      ∀ s ∈ T.simplices, s.length = T.n ∧ s.Pairwise (· < ·) ∧ ∀ v ∈ s, v < T.vertices.length)
    (volumes : (∀ s ∈ T.simplices, volume T D s ≠ 0) ∧ ∑ s ∈ T.simplices, (volume T D s).abs = 1 ∧
      T.simplices.map (fun s => ((volume T D s).num.sign, s)) = oriented)
    (ridges : let all := oriented.flatMap fun c => facesOf c.2 c.1
      keep all (inBoundary T ·.2) = boundary ∧
      groupsOk (·.2) hash (fun r g => if inBoundary T r.2 then (g.map (·.1)).length = 1
        else g.map (·.1) = [1, -1] ∨ g.map (·.1) = [-1, 1]) oriented.length.log2 all) :
    T.Valid ∧ T.oriented = oriented ∧ T.boundary = boundary := by
  obtain ⟨positive, whole, inside, distinct⟩ := points
  rw [← volume_eq T D positive whole] at volumes
  obtain ⟨notFlat, filled, rfl : T.oriented = oriented⟩ := volumes
  rw [← faces_eq _ (by simpa [Triangulation.oriented] using fun s h => (lists.2 s h).2.1)] at ridges
  obtain ⟨rfl, glued⟩ := ridges
  refine ⟨⟨inside, fun x h => ?_, fun v h => ?_, lists.2, notFlat, fun r h => ?_, filled⟩, rfl, ?_⟩
  · have := of_decide_eq_true (of_groupsOk distinct x h)
    rw [← this, List.count_eq_length_filter]
    congr 2; grind
  · exact List.mem_flatten.mp (of_mask (lists.1 v h))
  · have := of_groupsOk glued r h
    have sides : (List.filter (·.2 = r.2) (faces T.oriented)).map (·.1) = T.sides r.2 :=
      congrArg _ (List.filter_congr fun _ _ => by simp)
    simp only [inBoundary_iff, sides] at this
    split at this <;> simp only [decide_eq_true_eq] at this
    · rwa [if_pos ‹_›]
    · rwa [if_neg ‹_›]
  · rw [keep_eq]
    exact List.filter_congr fun _ _ => Bool.eq_iff_iff.mpr (by simp [inBoundary_iff])

/-! A point has finitely many friends. -/

def spread : Nat → List Rat → List Point
  | 0, [] => [[]]
  | 0, _ :: _ => []
  | n + 1, [] => (spread n []).map (0 :: ·)
  | n + 1, c :: rest =>
    (if n ≤ rest.length then [] else (spread n (c :: rest)).map (0 :: ·)) ++ (spread n rest).map (c :: ·)

theorem mem_spread (n : Nat) (l : List Rat) (y : Point) (h : ∀ c ∈ l, c ≠ 0) :
    y ∈ spread n l ↔ y.length = n ∧ nonzero y = l := by
  induction n generalizing l y with
  | zero => cases l <;> cases y <;> simp [spread, nonzero]
  | succ n ih =>
    cases y with
    | nil => cases l <;> simp [spread]
    | cons a y =>
      have short : (nonzero y).length ≤ y.length := List.length_filter_le ..
      have step : nonzero (a :: y) = if a = 0 then nonzero y else a :: nonzero y := by grind [nonzero]
      cases l with
      | nil => simp [spread, ih [] _ h, step]; grind
      | cons c l => simp [spread, ih (c :: l) _ h, ih l _ fun c m => h c (.tail _ m), step]; grind

theorem vertexFriendly_iff (T : Triangulation) : VertexFriendly T ↔
    ∀ x ∈ T.vertices, ∀ y ∈ spread T.n (nonzero x), y = x ∨ ∃ z ∈ T.vertices, z = y := by
  have mem (x y) := mem_spread T.n (nonzero x) y (by simp [nonzero])
  simp only [VertexFriendly, mem]
  grind

end Fast
