def pointOf (T : Triangulation) (v : Nat) : Point := nth T.vertices v []

theorem point_fast (T : Triangulation) (v) : T.point v = pointOf T v := nth_eq ..

theorem coordinate_fast (x k) : coordinate x k = nth x (Nat.sub k 1) 0 := nth_eq ..

/-- Passes on coordinate k of vertex v. -/
def place {β : Type} (T : Triangulation) (k v : Nat) : (Rat → β) → β := entry (pointOf T v) 0 (Nat.sub k 1)

theorem place_eq {β : Type} (T k v) (next : Rat → β) : place T k v next = next (coordinate (T.point v) k) :=
  (entry_eq ..).trans (congrArg (fun x => next (coordinate x k)) (point_fast T v).symm)

def isNought (c : Rat) : Bool := Nat.beq c.num.natAbs 0

theorem isNought_iff {c : Rat} : isNought c = true ↔ c = 0 :=
  beq_iff.trans (Int.natAbs_eq_zero.trans Rat.num_eq_zero)

def isZero (T : Triangulation) (k v : Nat) : Bool := place T k v isNought

theorem isZero_iff {T k v} : isZero T k v = true ↔ coordinate (T.point v) k = 0 :=
  (Bool.eq_iff_iff.mp (place_eq ..)).trans isNought_iff

/-- The facets that hold a face, as bits. -/
def facetsOf (T : Triangulation) (face : Simplex) : Nat :=
  face.rec (mask id (upTo T.n)) fun v _ => Nat.land (mask id (keep (upTo T.n) (isZero T · v)))

def isOuter (T : Triangulation) (face : Simplex) : Bool := Nat.ble 1 (facetsOf T face)

theorem isOuter_iff {T face} : isOuter T face = true ↔ T.InBoundary face := by
  have member {l : List Nat} {k} : (mask id l).testBit k = true ↔ k ∈ l :=
    hasBit_iff.symm.trans (hasBit_mask.trans (congrArg (k ∈ ·) l.map_id).to_iff)
  have bit (k) : (facetsOf T face).testBit k = true ↔ k ∈ upTo T.n ∧ T.InFacet k face := by
    refine face.rec (member.trans (iff_self_and.mpr fun _ => List.forall_mem_nil _)) fun v face ih => ?_
    refine (Bool.eq_iff_iff.mp (Nat.testBit_and _ (facetsOf T face) k)).trans ?_
    rewrite [Bool.and_eq_true_iff, ih, member, keep_eq, List.mem_filter, isZero_iff, ← and_and_left]
    exact and_congr_right' (List.forall_mem_cons (p := fun v => coordinate (T.point v) k = 0)).symm
  exact Nat.ble_eq.to_iff.trans
    ⟨fun h => (Nat.exists_testBit_of_ne_zero (Nat.ne_of_gt h)).imp fun k => (bit k).mp,
      fun h => h.elim fun k h => Nat.le_trans Nat.one_le_two_pow (Nat.ge_two_pow_of_testBit ((bit k).mpr h))⟩

/-- The numbers increase, from `low` on, and stay below `high`. -/
def rising (high : Nat) (s : Simplex) : Nat → Bool :=
  s.rec (fun _ => true) fun v _ rest low => both (Nat.ble low v) (both (Nat.ble v.succ high) (rest v.succ))

theorem of_rising {high} (s : Simplex) :
    ∀ low, rising high s low = true → s.Pairwise Nat.lt ∧ ∀ v ∈ s, Nat.le low v ∧ Nat.lt v high := by
  refine s.rec (fun _ _ => ⟨.nil, List.forall_mem_nil _⟩) fun v s ih low h => ?_
  have first := Nat.le_of_ble_eq_true (both_iff.mp h).1
  have others := both_iff.mp (both_iff.mp h).2
  have ih := ih _ others.2
  exact ⟨.cons (fun w m => (ih.2 w m).1) ih.1, List.forall_mem_cons.mpr
    ⟨⟨first, Nat.le_of_ble_eq_true others.1⟩, fun w m =>
      (ih.2 w m).imp_left (Nat.le_trans (Nat.le.step first))⟩⟩

/-- Simplices with signs: the bits of a hint, from the lowest, say which are positive. -/
def signed (l : List Simplex) : Nat → Chain :=
  l.rec (fun _ => []) fun s _ rest bits =>
    forced (Nat.mod bits 2) fun bit => (Int.subNatNat (Nat.mul 2 bit) 1, s) :: rest (Nat.div bits 2)

theorem signed_eq {sign : Simplex → Int} (l : List Simplex) :
    ∀ bits, (∀ c ∈ signed l bits, sign c.2 = c.1) → l.map (fun s => (sign s, s)) = signed l bits := by
  refine l.rec (fun _ _ => rfl) fun s l ih bits => ?_
  rewrite [show signed (s :: l) bits = _ from
    forced_eq (Nat.mod bits 2) fun bit => (Int.subNatNat (Nat.mul 2 bit) 1, s) :: signed l (Nat.div bits 2)]
  exact fun h => onBoth (fun z => List.cons (z, s)) (h _ (.head _)) (ih _ fun c m => h c (.tail _ m))
