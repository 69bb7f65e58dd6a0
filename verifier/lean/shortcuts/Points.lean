def pointOf (T : Triangulation) (v : Nat) : Point := nth T.vertices v []

theorem point_fast (T : Triangulation) (v) : T.point v = pointOf T v := nth_eq ..

theorem coordinate_fast (x k) : coordinate x k = nth x (Nat.sub k 1) 0 := nth_eq ..

/-- A hash only shortens a search: whatever it finds is compared in full. -/
def hashRat (c : Rat) : Nat := Nat.add c.num.natAbs (Nat.mul c.den 4294967311)
def hashPoint (x : Point) : Nat := hashOf hashRat x
def samePoint : Point → Point → Bool := alike fun a b => a = b

theorem samePoint_iff {x y} : samePoint x y ↔ x = y := alike_iff fun _ _ => decide_eq_true_iff

def isZero (T : Triangulation) (k v : Nat) : Bool :=
  entry (pointOf T v) 0 (Nat.sub k 1) fun c => Nat.beq c.num.natAbs 0

theorem isZero_iff {T k v} : isZero T k v ↔ coordinate (T.point v) k = 0 := by
  rw [isZero, entry_eq, point_fast, Nat.beq_eq, Int.natAbs_eq_zero]; exact Rat.num_eq_zero

/-- The facets that hold a face, as bits. -/
def facetsOf (T : Triangulation) (face : Simplex) : Nat :=
  face.rec (mask (upTo T.n)) fun v _ => Nat.land (mask (keep (upTo T.n) (isZero T · v)))

def isOuter (T : Triangulation) (face : Simplex) : Bool := Nat.ble 1 (facetsOf T face)

theorem isOuter_iff {T face} : isOuter T face ↔ T.InBoundary face := by
  have bit (k) : (facetsOf T face).testBit k ↔ k ∈ upTo T.n ∧ T.InFacet k face := by
    induction face with
    | nil => exact mask_iff.trans (iff_self_and.mpr fun _ => List.forall_mem_nil _)
    | cons v face ih =>
      refine (Bool.eq_iff_iff.mp (Nat.testBit_and _ (facetsOf T face) k)).trans ?_
      rw [Bool.and_eq_true, ih, mask_iff, keep_eq, List.mem_filter, isZero_iff, ← and_and_left]
      exact and_congr_right' (List.forall_mem_cons (p := fun v => coordinate (T.point v) k = 0)).symm
  refine Nat.ble_eq.to_iff.trans ⟨fun h => ?_, fun ⟨k, h⟩ => ?_⟩
  · exact (Nat.exists_testBit_of_ne_zero (Nat.ne_of_gt h)).imp fun k => (bit k).mp
  · exact Nat.le_trans Nat.one_le_two_pow (Nat.ge_two_pow_of_testBit ((bit k).mpr h))

/-- The numbers increase, from `low` on, and stay below `high`. -/
def rising (high : Nat) (s : Simplex) : Nat → Bool :=
  s.rec (fun low => Nat.ble low high) fun v _ rest low => (Nat.ble low v).rec false (rest v.succ)

theorem of_rising {high s low} (h : rising high s low) :
    low ≤ high ∧ s.Pairwise (· < ·) ∧ ∀ v ∈ s, low ≤ v ∧ v < high := by
  induction s generalizing low with
  | nil => exact ⟨Nat.le_of_ble_eq_true h, .nil, List.forall_mem_nil _⟩
  | cons v s ih =>
    replace h : (Nat.ble low v).rec false (rising high s v.succ) = true := h
    cases first : Nat.ble low v <;> rw [first] at h
    · cases h
    obtain ⟨last, sorted, all⟩ := ih h
    have first := Nat.le_of_ble_eq_true first
    exact ⟨Nat.le_trans first (Nat.le_of_lt last), .cons (fun w m => (all w m).1) sorted,
      List.forall_mem_cons.mpr ⟨⟨first, last⟩,
        fun w m => (all w m).imp_left (Nat.le_trans first ∘ Nat.le_of_lt)⟩⟩

/-- Simplices with signs: the bits of a hint, from the lowest, say which are positive. -/
def signed (l : List Simplex) : Nat → Chain :=
  l.rec (fun _ => []) fun s _ rest bits =>
    (Nat.beq (Nat.mod bits 2) 1).rec ((-1, s) :: rest (Nat.div bits 2)) ((1, s) :: rest (Nat.div bits 2))

theorem signed_eq {l bits} {sign : Simplex → Int} (h : ∀ c ∈ signed l bits, sign c.2 = c.1) :
    l.map (fun s => (sign s, s)) = signed l bits := by
  induction l generalizing bits with
  | nil => rfl
  | cons s l ih =>
    obtain ⟨first, step⟩ : ∃ first, signed (s :: l) bits = (first, s) :: signed l (Nat.div bits 2) := by
      dsimp only [signed]
      cases Nat.beq (Nat.mod bits 2) 1 <;> exact ⟨_, rfl⟩
    rw [step, List.forall_mem_cons] at h
    rw [step, List.map_cons, ih h.2, h.1]
