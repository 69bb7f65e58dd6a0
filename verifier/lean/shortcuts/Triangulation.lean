/-! That T is a triangulation, and that the hints give its orientations and its boundary. -/

/-- The faces of an increasing simplex of m vertices, and then some others. `make` is told how many
vertices follow the one that a face lacks. -/
def facesOnto (last : Chain) (s : Simplex) : Nat → (Nat → Simplex → Int × Simplex) → Chain :=
  s.rec (fun _ _ => last) fun v t rest m make =>
    make (Nat.sub m 1) t :: rest (Nat.sub m 1) fun i face => make i (v :: face)

theorem facesOnto_eq {s : Simplex} (sorted : s.Pairwise Nat.lt) (last) : ∀ make,
    facesOnto last s s.length make
      = s.map (fun v => make (s.countP fun w => decide (v < w)) (s.erase v)) ++ last := by
  refine sorted.rec (fun _ => rfl) @fun v t least _ ih make => ?_
  have skip {w} (h : Nat.le v w) := List.countP_cons_of_neg (l := t) (p := fun u => decide (w < u))
    (mt of_decide_eq_true (Nat.not_lt.mpr h))
  refine onBoth List.cons ?_ ((ih _).trans (onLeft List.append (List.map_congr_left fun w m => ?_)))
  · exact onBoth make ((skip .refl).trans
      (List.countP_eq_length.mpr fun w m => decide_eq_true (least w m))).symm (List.erase_cons_head v t).symm
  · exact onBoth make (skip (Nat.le_of_lt (least w m))).symm
      (List.erase_cons_tail (mt eq_of_beq (Nat.ne_of_lt (least w m)))).symm

def ridges (n : Nat) (chain : Chain) : Chain :=
  chain.rec [] fun c _ last => c.rec fun sign s =>
    facesOnto last s n fun i => Prod.mk (Int.mul (Int.pow (.negSucc 0) i) sign)

theorem ridges_eq {n} (chain : Chain) :
    (∀ c ∈ chain, c.2.length = n ∧ c.2.Pairwise Nat.lt) → ridges n chain = faces chain := by
  refine chain.rec (fun _ => rfl) fun c chain ih h => ?_
  obtain ⟨rfl, sorted⟩ := h c (.head _)
  exact (facesOnto_eq sorted ..).trans (congrArg _ (ih fun c m => h c (.tail _ m)))

def volumeOf (T : Triangulation) (D : Nat) (s : Simplex) : Int := difference ((minor T D s).1 (upTo T.n))

def checkWhole (T : Triangulation) (D : Nat) : Bool :=
  both (Nat.ble 1 D) (every T.vertices (every · (isWhole D)))

def checkCells (T : Triangulation) (D bits : Nat) : Bool :=
  both (checkWhole T D) <| both (every T.simplices fun s =>
    both (Nat.beq (size s) T.n) (both (rising (size T.vertices) s 0) (Nat.ble 1 (volumeOf T D s).natAbs))) <|
  every (signed T.simplices bits) (Prod.rec fun sign s => sameInt (volumeOf T D s).sign sign)

def checkBoundary (T : Triangulation) (bits : Nat) : Chain → Bool :=
  alike (fun c d => both (sameInt c.1 d.1) (alike Nat.beq c.2 d.2))
    (keep (ridges T.n (signed T.simplices bits)) (Prod.rec fun _ => isOuter T))

/-- What the hints say. It holds of a facet too, whose vertices are not all used. -/
def Hinted (T : Triangulation) (D bits : Nat) (boundary : Chain) : Prop :=
  T.oriented = signed T.simplices bits ∧ T.boundary = boundary ∧
  faces T.oriented = ridges T.n (signed T.simplices bits) ∧
  ∀ s ∈ T.simplices, (s.length = T.n ∧ s.Pairwise Nat.lt ∧ ∀ v ∈ s, Nat.lt v T.vertices.length) ∧
    Nat.le 1 (volumeOf T D s).natAbs ∧
    Rat.mul (T.volume s).abs (Nat.cast (Nat.pow D T.n)) = Nat.cast (volumeOf T D s).natAbs

theorem hinted {T D bits outer} (h : checkCells T D bits = true)
    (ridged : checkBoundary T bits outer = true) : Hinted T D bits outer := by
  obtain ⟨whole, h⟩ := both_iff.mp h
  obtain ⟨lists, signs⟩ := both_iff.mp h
  have each {s} (m : s ∈ T.simplices) := (both_iff.mp (every_iff.mp lists s m)).imp
    ((size_eq s).symm.trans ∘ beq_iff.mp) both_iff.mp
  have rises {s} (m : s ∈ T.simplices) := of_rising _ _ (each m).2.1
  have solid {s} (m : s ∈ T.simplices) := Nat.le_of_ble_eq_true (each m).2.2
  have volume {s} (m : s ∈ T.simplices) :=
    of_scaled (Nat.pow_pos (n := T.n) (Nat.le_of_ble_eq_true (both_iff.mp whole).1)) (q := T.volume s)
      (volumeOf T D s)
      ((congrArg (fun n => Rat.mul _ (Nat.cast (Nat.pow D n))) (each m).1.symm).trans
        (minor_eq (both_iff.mp whole).2 s _))
      (solid m)
  have oriented : T.oriented = signed T.simplices bits :=
    (List.map_congr_left fun s m => onLeft Prod.mk (volume m).1).trans
      (signed_eq _ _ fun c m => sameInt_iff.mp (every_iff.mp signs c m))
  have all : faces T.oriented = ridges T.n (signed T.simplices bits) :=
    (ridges_eq T.oriented (List.forall_mem_map.mpr fun _ m => ⟨(each m).1, (rises m).1⟩)).symm.trans
      (congrArg _ oriented)
  refine ⟨oriented, .trans ?_ ((alike_iff ?_ _ _).mp ridged), all, fun s m =>
    ⟨⟨(each m).1, (rises m).1, fun v h => (size_eq _).subst ((rises m).2 v h).2⟩, solid m, (volume m).2⟩⟩
  · exact (filter_iff (p := Prod.rec fun _ => isOuter T) fun _ => isOuter_iff).trans
      ((congrArg _ all).trans (keep_eq ..).symm)
  · exact both_iff.trans ((and_congr sameInt_iff (alike_iff beq_iff _ _)).trans Prod.ext_iff.symm)

def usedIn (cells : List Simplex) : Nat :=
  cells.rec 0 fun s _ rest => s.rec rest fun v _ => Nat.lor (Nat.pow 2 v)

theorem usedIn_eq (cells : List Simplex) : usedIn cells = mask id cells.flatten :=
  cells.rec rfl fun s _ ih => s.rec ih fun v _ => congrArg (Nat.lor (Nat.pow 2 v))

/-- The table also holds a number for each point: its row's code, modulo M. -/
def checkPoints (T : Triangulation) (D M : Nat) (slot : Nat → Nat) : Bool :=
  both (every T.vertices fun x => both (Nat.beq (size x) T.n) (Nat.beq (tally x (scaled D)) D)) <|
  both (allDifferent (fun x => slot (Nat.mod (codeOf D.succ (mapOnto x (scaled D) [])) M).succ) T.vertices) <|
  every T.vertexNumbers (hasBit (usedIn T.simplices))

/-- Checks that share their work are made together. The others are apart, since the kernel slows down as
it remembers more. -/
theorem geometry {T D bits outer} (cell : Nat → Nat) (slots M : Nat)
    (points : checkPoints T D M (slotOf cell slots) = true)
    (volumes : both (checkCells T D bits)
      (Nat.beq (tally T.simplices fun s => (volumeOf T D s).natAbs) (Nat.pow D T.n)) = true)
    (sides : both (checkBoundary T bits outer) (checkGlued T cell
      (fun face => slotOf cell slots (codeOf (size T.vertices) face))
        (ridges T.n (signed T.simplices bits))) = true) :
    Hinted T D bits outer ∧ T.Valid := by
  obtain ⟨rows, points⟩ := both_iff.mp points
  obtain ⟨distinct, used⟩ := both_iff.mp points
  obtain ⟨cells, filled⟩ := both_iff.mp volumes
  obtain ⟨boundary, glued⟩ := both_iff.mp sides
  obtain ⟨positive, whole⟩ := (both_iff.mp (both_iff.mp cells).1).imp_left Nat.le_of_ble_eq_true
  have hints := hinted cells boundary
  have each := hints.2.2.2
  refine ⟨hints, fun x m => ?_, fun x m => (of_allDifferent distinct).count.trans (if_pos m), fun v m => ?_,
    fun s m => (each s m).1, fun s m flat => ?_, fun r => ?_,
    sum_eq_one (Nat.pow_pos positive) _ (fun s m => (each s m).2.2) filled⟩
  · have row := both_iff.mp (every_iff.mp rows x m)
    have whole (c) (h : c ∈ x) := of_isWhole (every_iff.mp (every_iff.mp whole x m) c h)
    exact ⟨(size_eq x).symm.trans (beq_iff.mp row.1),
      (congrArg _ x.map_id.symm).trans (sum_eq_one (q := id) positive x whole row.2), fun c h =>
      Rat.le_of_mul_le_mul_right
        ((congr (congrArg LE.le (Rat.zero_mul _)) (whole c h)).mpr Rat.natCast_nonneg)
        (Rat.natCast_pos.mpr positive)⟩
  · exact List.mem_flatten.mp ((List.map_id _).subst (hasBit_mask.mp (usedIn_eq _ ▸ every_iff.mp used v m)))
  · have := (each s m).2
    rewrite [flat] at this
    exact Nat.ne_of_gt this.1 (Rat.natCast_eq_zero_iff.mp (this.2.symm.trans (Rat.zero_mul _)))
  · refine fun m => of_checkGlued ((congrArg _ hints.2.2.1).trans glued) ?_ r m
    exact List.forall_mem_flatMap.mpr <| List.forall_mem_map.mpr fun s m =>
      List.forall_mem_map.mpr fun _ _ v h =>
      (size_eq _).symm.subst ((each s m).1.2.2 v (List.mem_of_mem_erase h))
