/-! That T is a triangulation, and that the hints give its orientations and its boundary. -/

/-- The faces of an increasing simplex, given the sign of the first, and then some others. -/
def facesOnto (s : Simplex) : Int → (Simplex → Simplex) → Chain → Chain :=
  s.rec (fun _ _ last => last) fun v t rest sign before last =>
    (sign, before t) :: rest (Int.neg sign) (fun face => before (v :: face)) last

theorem facesOnto_eq {s : Simplex} (sorted : s.Pairwise (· < ·)) (sign : Int) (before last) :
    facesOnto s (-((-1) ^ s.length * sign)) before last
      = s.map (fun v => ((-1) ^ s.countP (v < ·) * sign, before (s.erase v))) ++ last := by
  induction sorted generalizing before with
  | nil => rfl
  | @cons v t least _ ih =>
    rw [List.length_cons, Int.pow_succ, Int.mul_neg_one, Int.neg_mul, Int.neg_neg]
    have skip (w) (h : v ≤ w) : (v :: t).countP (w < ·) = t.countP (w < ·) :=
      List.countP_cons_of_neg (by rw [decide_eq_true_iff]; exact Nat.not_lt.mpr h)
    rw [List.map_cons, skip v (Nat.le_refl v), List.erase_cons_head,
      List.countP_eq_length.mpr fun w m => decide_eq_true (least w m)]
    refine congrArg (_ :: ·) ((ih _).trans (congrArg (· ++ last) (List.map_congr_left fun w m => ?_)))
    rw [skip w (Nat.le_of_lt (least w m)), List.erase_cons_tail (mt eq_of_beq (Nat.ne_of_lt (least w m)))]

def ridges (n : Nat) (chain : Chain) : Chain :=
  chain.rec [] fun c _ => c.rec fun sign s => facesOnto s (-((-1) ^ n * sign)) fun face => face

theorem ridges_eq {n} {chain : Chain} (h : ∀ c ∈ chain, c.2.length = n ∧ c.2.Pairwise (· < ·)) :
    ridges n chain = faces chain := by
  induction chain with
  | nil => rfl
  | cons c chain ih =>
    obtain ⟨⟨rfl, sorted⟩, h⟩ := List.forall_mem_cons.mp h
    exact (facesOnto_eq sorted ..).trans (congrArg _ (ih h))

def checkWhole (T : Triangulation) (D : Nat) : Bool :=
  Nat.ble 1 D && every T.vertices fun x => every x fun c => scaled D c = c * D ∧ 0 ≤ c

def checkListed (T : Triangulation) : Bool :=
  every T.simplices fun s => Nat.beq (size s) T.n && rising (size T.vertices) s 0

def checkSigns (T : Triangulation) (D bits : Nat) : Bool :=
  every (signed T.simplices bits) (Prod.rec fun sign s => (difference (minor T D s 0)).sign = sign ∧ sign ≠ 0)

def checkBoundary (T : Triangulation) (bits : Nat) (boundary : Chain) : Bool :=
  alike (fun c d => c.1 = d.1 && alike Nat.beq c.2 d.2)
    (keep (ridges T.n (signed T.simplices bits)) (isOuter T ·.2)) boundary

/-- What the hints say. It holds of a facet too, whose vertices are not all used. -/
structure Hinted (T : Triangulation) (D bits : Nat) (boundary : Chain) : Prop where
  oriented : T.oriented = signed T.simplices bits
  boundary : T.boundary = boundary
  faces : faces T.oriented = ridges T.n (signed T.simplices bits)
  listed : ∀ s ∈ T.simplices, s.length = T.n ∧ s.Pairwise (· < ·) ∧ ∀ v ∈ s, v < T.vertices.length
  volume : ∀ s ∈ T.simplices,
    T.volume s ≠ 0 ∧ (T.volume s).abs * (D ^ T.n : Nat) = (difference (minor T D s 0)).natAbs

theorem hinted {T D bits outer} (whole : checkWhole T D) (lists : checkListed T)
    (volumes : checkSigns T D bits) (glued : checkBoundary T bits outer) : Hinted T D bits outer := by
  simp only [checkWhole, checkListed, checkSigns, Bool.and_eq_true, every_iff, size_eq,
    decide_eq_true_iff] at whole lists volumes
  have listed (s) (h : s ∈ T.simplices) :
      s.length = T.n ∧ s.Pairwise (· < ·) ∧ ∀ v ∈ s, v < T.vertices.length :=
    have ⟨_, sorted, all⟩ := of_rising (lists s h).2
    ⟨Nat.eq_of_beq_eq_true (lists s h).1, sorted, fun v m => (all v m).2⟩
  have signs := signed_eq (sign := fun s => (difference (minor T D s 0)).sign) fun c h => (volumes c h).1
  have volume (s) (h : s ∈ T.simplices) := by
    refine of_scaled (q := T.volume s) (z := difference (minor T D s 0))
      (Rat.natCast_pos.mpr (Nat.pow_pos (n := T.n) (Nat.le_of_ble_eq_true whole.1))) ?_ fun zero => ?_
    · rw [← minor_eq fun x h c m => (whole.2 x h c m).1, (listed s h).1, Rat.natCast_pow, unspent, keep_eq,
        List.filter_eq_self.mpr fun k _ => congrArg not (Nat.zero_testBit k)]; rfl
    · exact (volumes _ (signs ▸ List.mem_map_of_mem h)).2 (congrArg Int.sign zero)
  have oriented : T.oriented = signed T.simplices bits :=
    (List.map_congr_left fun s h => congrArg (·, s) (volume s h).2.1).trans signs
  have all : faces T.oriented = ridges T.n (signed T.simplices bits) :=
    oriented ▸ (ridges_eq (List.forall_mem_map.mpr fun s h => (listed s h).imp_right (·.1))).symm
  refine ⟨oriented, .trans ?_ ((alike_iff fun c d => ?_).mp glued), all, listed,
    fun s h => (volume s h).imp_right (·.2)⟩
  · rw [keep_eq, ← all]; exact filter_iff fun _ => isOuter_iff
  · rw [Bool.and_eq_true, decide_eq_true_iff, alike_iff fun _ _ => Nat.beq_eq.to_iff, Prod.ext_iff]

def checkPoints (T : Triangulation) (D : Nat) : Bool :=
  every T.vertices fun x => Nat.beq (size x) T.n && Nat.beq (tally x (scaled D)) D &&
    Nat.beq (size (keep (having hashPoint T.vertices (hashPoint x)) (samePoint · x))) 1

def checkUsed (T : Triangulation) : Bool :=
  every T.vertexNumbers (hasBit (mask (T.simplices.rec [] fun s _ => mapOnto s id)))

def checkFilled (T : Triangulation) (D : Nat) : Bool :=
  Nat.beq (tally T.simplices fun s => (difference (minor T D s 0)).natAbs) (Nat.pow D T.n)

/-- Checks that share their work are made together. -/
theorem geometry {T D bits outer} (table : List Nat) (width slots : Nat)
    (points : checkWhole T D && checkListed T && checkPoints T D && checkUsed T)
    (volumes : checkSigns T D bits && checkFilled T D)
    (glued : checkBoundary T bits outer &&
      checkGlued T (cellAt table width) slots (ridges T.n (signed T.simplices bits))) :
    Hinted T D bits outer ∧ T.Valid := by
  simp only [Bool.and_eq_true] at points volumes glued
  obtain ⟨⟨⟨whole, lists⟩, points⟩, used⟩ := points
  have hints := hinted whole lists volumes.1 glued.1
  simp only [checkWhole, checkPoints, Bool.and_eq_true, every_iff, size_eq, Nat.beq_eq (x := List.length _),
    decide_eq_true_iff] at whole points
  have positive : 0 < D := Nat.le_of_ble_eq_true whole.1
  refine ⟨hints, fun x h => ?_, fun x h => ?_, fun v h => ?_, hints.listed, fun s h => (hints.volume s h).1,
    fun r h => ?_, sum_eq_one (Nat.pow_pos positive) (fun s h => (hints.volume s h).2) volumes.2⟩
  · exact ⟨(points x h).1.1, .trans (by rw [List.map_id])
      (sum_eq_one (q := id) positive (fun c m => (whole.2 x h c m).1.symm) (points x h).1.2),
      fun c m => (whole.2 x h c m).2⟩
  · rw [← (points x h).2, keep_having hashPoint fun _ same => congrArg hashPoint (samePoint_iff.mp same),
      ← List.countP_eq_length_filter]
    exact List.countP_congr fun _ _ => beq_iff_eq.trans samePoint_iff.symm
  · have (l : List Simplex) : (l.rec [] fun s _ => mapOnto s id : List Nat) = l.flatten :=
      l.rec rfl fun s _ ih => (mapOnto_eq ..).trans (congr (congrArg _ s.map_id) ih)
    exact List.mem_flatten.mp (this _ ▸ hasBit_mask.mp (every_iff.mp used v h))
  · refine of_checkGlued (hints.faces ▸ glued.2) (fun r h v member => ?_) r h
    obtain ⟨c, hc, h⟩ := List.mem_flatMap.mp h
    obtain ⟨s, hs, rfl⟩ := List.mem_map.mp hc
    obtain ⟨w, _, rfl⟩ := List.mem_map.mp h
    exact size_eq _ ▸ (hints.listed s hs).2.2 v (List.mem_of_mem_erase member)
