/-! Each ridge has the right sides, in time linear in their number. A hint lists the ridges in a hash
table, so that a ridge with a side becomes one bit of a number. -/

def codeOf (base : Nat) (face : Simplex) : Nat :=
  face.rec 0 fun v _ code => Nat.succ (Nat.add v (Nat.mul base code))

theorem codeOf_inj {base} {s t : Simplex} (hs : ∀ v ∈ s, v < base) (ht : ∀ v ∈ t, v < base)
    (h : codeOf base s = codeOf base t) : s = t := by
  induction s generalizing t with
  | nil => cases t; rfl; exact absurd h.symm (Nat.succ_ne_zero _)
  | cons v s ih =>
    cases t with
    | nil => exact absurd h (Nat.succ_ne_zero _)
    | cons w t =>
      replace h : v + base * codeOf base s = w + base * codeOf base t := Nat.succ.inj h
      rw [List.forall_mem_cons] at hs ht
      have same := congrArg (· % base) h
      simp only [Nat.add_mul_mod_self_left, Nat.mod_eq_of_lt hs.1, Nat.mod_eq_of_lt ht.1] at same
      replace h := Nat.add_left_cancel (same ▸ h : w + _ = _)
      rw [same, ih hs.2 ht.2 (Nat.eq_of_mul_eq_mul_left (Nat.zero_lt_of_lt hs.1) h)]

def cellAt (table : List Nat) (width i : Nat) : Nat :=
  Nat.mod (Nat.shiftRight (nth table (Nat.div i 32) 0) (Nat.mul width (Nat.mod i 32))) (Nat.pow 2 width)

def slotOf (cell : Nat → Nat) (slots code : Nat) : Nat :=
  slots.rec (motive := fun _ => Nat → Nat) id (fun _ next i => (Nat.beq (cell i) code).rec (next i.succ) i)
    (Nat.mod (mix code 0) slots)

def sideOf (sign : Int) : Nat := if sign = 1 then 0 else 1

def keyOf (slot : Simplex → Nat) (c : Int × Simplex) : Nat :=
  c.rec fun sign face => Nat.add (Nat.mul 2 (slot face)) (sideOf sign)

def allDifferent (l : List Nat) : Bool := l.rec true fun a t rest => (hasBit (mask t) a).rec rest false

theorem of_allDifferent {l} (h : allDifferent l) : l.Nodup := by
  induction l with
  | nil => exact .nil
  | cons a t ih =>
    replace h : (hasBit (mask t) a).rec (allDifferent t) false = true := h
    cases seen : hasBit (mask t) a <;> rw [seen] at h
    · exact List.nodup_cons.mpr ⟨mt hasBit_mask.mpr (ne_true_of_eq_false seen), ih h⟩
    · cases h

def isUnit (sign : Int) : Bool := sign ∈ [1, -1]

def faceSlot (T : Triangulation) (cell : Nat → Nat) (slots : Nat) (face : Simplex) : Nat :=
  forced (codeOf (size T.vertices) face) (slotOf cell slots)

def both (a b : Bool) : Bool := a.rec false b

theorem both_iff {a b} : both a b ↔ a ∧ b := by cases a <;> cases b <;> decide

def differ (a b : Bool) : Bool := a.rec b (b.rec true false)

/-- Each ridge is in its slot, and has its other side exactly if it is an inner one. -/
def checkGlued (T : Triangulation) (cell : Nat → Nat) (slots : Nat) (all : Chain) : Bool :=
  allDifferent (mapOnto all (keyOf (faceSlot T cell slots)) []) && every all (Prod.rec fun sign face =>
    both (isUnit sign) <|
    both (Nat.beq (cell (faceSlot T cell slots face)) (codeOf (size T.vertices) face)) <|
    differ (isOuter T face) <| hasBit (mask (mapOnto all (keyOf (faceSlot T cell slots)) []))
        (keyOf (faceSlot T cell slots) (-sign, face)))

/-- The sides of a ridge, in a list that has no repeats. -/
theorem sides_of_nodup {all : Chain} (nodup : all.Nodup) (signs : ∀ c ∈ all, c.1 ∈ [1, -1])
    {sign face} (member : (sign, face) ∈ all) :
    let sides := (all.filter (·.2 = face)).map (·.1)
    if (-sign, face) ∈ all then sides = [1, -1] ∨ sides = [-1, 1] else sides.length = 1 := by
  intro sides
  have mem (z) : z ∈ sides ↔ (z, face) ∈ all :=
    List.mem_map.trans ⟨fun ⟨_, h, same⟩ =>
        same ▸ of_decide_eq_true (List.mem_filter.mp h).2 ▸ (List.mem_filter.mp h).1,
      fun h => ⟨_, List.mem_filter.mpr ⟨h, decide_eq_true rfl⟩, rfl⟩⟩
  have different : sides.Nodup := List.pairwise_map.mpr <| (nodup.filter _).imp_of_mem fun hc hd ne same =>
    ne (Prod.ext same ((of_decide_eq_true (List.mem_filter.mp hc).2).trans
      (of_decide_eq_true (List.mem_filter.mp hd).2).symm))
  have units (z) (h : z ∈ sides) : z ∈ [1, -1] := signs _ ((mem z).mp h)
  simp only [← mem] at member ⊢
  have short := different.length_le_of_subset units
  generalize sides = l at member different units short
  clear mem sides
  rcases l with _ | ⟨a, _ | ⟨b, _ | _⟩⟩
  · cases member
  · revert sign; have := units a (.head _); clear units different short; revert a; decide +kernel
  · have ha := units a (.head _); have hb := units b (.tail _ (.head _))
    clear units short; revert sign different; revert b; revert a; decide +kernel
  · exact absurd short (Nat.not_le.mpr (Nat.le_add_left 3 _))

theorem of_checkGlued {T cell slots all} (h : checkGlued T cell slots all)
    (bounded : ∀ c ∈ all, ∀ v ∈ c.2, v < size T.vertices) (r) (member : r ∈ all) {decides} :
    let sides := (all.filter (·.2 = r.2)).map (·.1)
    @ite _ (T.InBoundary r.2) decides (sides.length = 1) (sides = [1, -1] ∨ sides = [-1, 1]) := by
  simp only [checkGlued, Bool.and_eq_true, every_iff, both_iff, mapOnto_eq, List.append_nil, isUnit,
    decide_eq_true_iff] at h
  generalize faceSlot T cell slots = slot at h
  obtain ⟨unit, stored, partner⟩ := h.2 r member
  have found : hasBit (mask (all.map (keyOf slot))) (keyOf slot (-r.1, r.2)) ↔ (-r.1, r.2) ∈ all := by
    refine hasBit_mask.trans ⟨fun other => ?_, List.mem_map_of_mem⟩
    obtain ⟨q, hq, key : 2 * slot q.2 + sideOf q.1 = 2 * slot r.2 + sideOf (-r.1)⟩ := List.mem_map.mp other
    obtain ⟨unit', stored', _⟩ := h.2 q hq
    have : ∀ a ∈ [1, -1], ∀ b ∈ [1, -1],
      sideOf a < 2 ∧ sideOf (-b) < 2 ∧ (sideOf a = sideOf (-b) → a = -b) := by decide +kernel
    obtain ⟨small, small', signs⟩ := this _ unit' _ unit
    have half (a) {b} (h : b < 2) : (2 * a + b) / 2 = a :=
      (Nat.mul_add_div Nat.two_pos a b).trans (congrArg (a + ·) (Nat.div_eq_of_lt h))
    have slots : slot q.2 = slot r.2 := (half _ small).symm.trans (key ▸ half _ small')
    rw [← signs (Nat.add_left_cancel (slots ▸ key)), ← codeOf_inj (bounded q hq) (bounded r member)
      ((Nat.eq_of_beq_eq_true stored').symm.trans (slots ▸ Nat.eq_of_beq_eq_true stored))]
    exact hq
  have sides := sides_of_nodup (List.Pairwise.of_map _ (fun _ _ => mt (congrArg _)) (of_allDifferent h.1))
    (fun c m => (h.2 c m).1) member
  have opposite : ∀ {a b}, differ a b → (b ↔ ¬ a) := by decide
  have inner := found.symm.trans ((opposite partner).trans (not_congr isOuter_iff))
  by_cases on : T.InBoundary r.2
  · exact (if_pos on).mpr ((if_neg (inner.mp · on)).mp sides)
  · exact (if_neg on).mpr ((if_pos (inner.mpr on)).mp sides)
