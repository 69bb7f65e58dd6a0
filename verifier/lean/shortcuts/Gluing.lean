/-! Each ridge has the right sides, in time linear in their number. A hint lists the ridges in a hash
table, so that a ridge with a side becomes one bit of a number. -/

def codeOf (base : Nat) (l : List Nat) : Nat := l.rec 0 fun v _ code => Nat.succ (Nat.add v (Nat.mul base code))

theorem same_digits {base a b x y : Nat} (ha : Nat.lt a base) (hb : Nat.lt b base)
    (h : Nat.add a (Nat.mul base x) = Nat.add b (Nat.mul base y)) : a = b ∧ x = y :=
  have first := (Nat.div_mod_unique (Nat.zero_lt_of_lt ha)).mpr ⟨h, ha⟩
  have second := (Nat.div_mod_unique (d := y) (Nat.zero_lt_of_lt ha)).mpr ⟨rfl, hb⟩
  ⟨first.2.symm.trans second.2, first.1.symm.trans second.1⟩

theorem codeOf_inj {base} (s : Simplex) :
    ∀ t : Simplex, (∀ v ∈ s, Nat.lt v base) → (∀ v ∈ t, Nat.lt v base) → codeOf base s = codeOf base t → s = t := by
  refine s.rec (fun t => t.rec (fun _ _ _ => rfl) fun _ _ _ _ _ h => absurd h.symm (Nat.succ_ne_zero _))
    fun v s ih t => t.rec (fun _ _ h => absurd h (Nat.succ_ne_zero _)) fun w t _ hs ht h => ?_
  have := same_digits (hs v (.head _)) (ht w (.head _)) (Nat.succ.inj h)
  exact congr (congrArg _ this.1) (ih t (fun v m => hs v (.tail _ m)) (fun v m => ht v (.tail _ m)) this.2)

/-- A table is a function from slots to cells. A short one is the digits of a number. -/
def digitsOf (width number i : Nat) : Nat := Nat.mod (Nat.shiftRight number (Nat.mul width i)) (Nat.pow 2 width)

def joined (k : Nat) (first second : Nat → Nat) (i : Nat) : Nat := (Nat.ble k i).rec (first i) (second (Nat.sub i k))

def slotOf (cell : Nat → Nat) (slots code : Nat) : Nat :=
  slots.rec (motive := fun _ => Nat → Nat) id (fun _ next i => (Nat.beq (cell i) code).rec (next i.succ) i)
    (Nat.mod (mix code 0) slots)

theorem of_allDifferent {α : Type} {key : α → Nat} {l} (h : allDifferent key l = true) : l.Nodup :=
  (allDifferent_iff.mp h).of_map key fun _ _ => mt (congrArg key)

def units : List Int := [.ofNat 1, .negSucc 0]

def isUnit (sign : Int) : Bool := anyOf units (sameInt sign)

def sideOf (sign : Int) : Nat := sign.rec (fun _ => 0) fun _ => 1

def keyAt (slot : Simplex → Nat) (sign : Int) (face : Simplex) : Nat := Nat.add (sideOf sign) (Nat.mul 2 (slot face))

def keyOf (slot : Simplex → Nat) : Int × Simplex → Nat := Prod.rec (keyAt slot)

def differ (a b : Bool) : Bool := a.rec b (isnt b)

/-- The ridge is in its slot, and has both its sides exactly if it is an inner one. -/
def isGlued (T : Triangulation) (cell : Nat → Nat) (slot : Simplex → Nat) (seen : Nat) (face : Simplex) : Bool :=
  both (Nat.beq (cell (slot face)) (codeOf (size T.vertices) face)) <| differ (isOuter T face) <|
    both (hasBit seen (keyAt slot (.ofNat 1) face)) (hasBit seen (keyAt slot (.negSucc 0) face))

def checkGlued (T : Triangulation) (cell : Nat → Nat) (slot : Simplex → Nat) (all : Chain) : Bool :=
  both (allDifferent (keyOf slot) all) <| every all <| Prod.rec fun sign face =>
    both (isUnit sign) (isGlued T cell slot (mask (keyOf slot) all) face)

/-- A list of signs that has no repeats. -/
theorem few_sides {l : List Int} (nodup : l.Nodup) (signs : l ⊆ units) {a} (member : a ∈ l) :
    (units ⊆ l → l = units ∨ l = units.reverse) ∧ (¬ units ⊆ l → l.length = 1) := by
  have short := nodup.length_le_of_subset signs
  rcases l with _ | ⟨a, _ | ⟨b, _ | _⟩⟩
  · exact absurd member List.not_mem_nil
  · exact ⟨fun h => absurd (List.Nodup.length_le_of_subset (by decide +kernel) h) (Nat.not_succ_le_self 1), fun _ => rfl⟩
  · have : ∀ a ∈ units, ∀ b ∈ units, a ≠ b → [a, b] ∈ [units, units.reverse] := by decide +kernel
    have := (List.mem_cons.mp (this a (signs (.head _)) b (signs (.tail _ (.head _)))
      (List.rel_of_pairwise_cons nodup (.head _)))).imp_right List.mem_singleton.mp
    exact ⟨fun _ => this, fun h => h.elim fun _ m => this.elim (·.symm.subst m) (·.symm.subst (List.mem_reverse.mpr m))⟩
  · exact absurd short (Nat.not_le.mpr (Nat.le_add_left 3 _))

theorem of_checkGlued {T cell slot all} (h : checkGlued T cell slot all = true)
    (bounded : ∀ c ∈ all, ∀ v ∈ c.2, Nat.lt v (size T.vertices)) (r) (member : r ∈ all) {decides} :
    have sides := (all.filter fun c => decide (c.2 = r.2)).map Prod.fst
    @ite Prop (T.InBoundary r.2) decides (sides.length = 1) (sides = units ∨ sides = units.reverse) := by
  intro sides
  have each {c} (m : c ∈ all) := both_iff.mp (every_iff.mp (both_iff.mp h).2 c m)
  have unit {c} (m : c ∈ all) : c.1 ∈ units :=
    (anyOf_iff.mp (each m).1).elim fun _ h => (sameInt_iff.mp h.2).symm.subst h.1
  have stored {c} (m : c ∈ all) := beq_iff.mp (both_iff.mp (each m).2).1
  have listed {c} : c ∈ all.filter (fun c => decide (c.2 = r.2)) ↔ c ∈ all ∧ c.2 = r.2 :=
    List.mem_filter.trans (and_congr_right' decide_eq_true_iff)
  have found {sign} (hs : sign ∈ units) : hasBit (mask (keyOf slot) all) (keyAt slot sign r.2) = true ↔ sign ∈ sides := by
    refine hasBit_mask.trans (List.mem_map.trans (.trans (exists_congr fun c => ?_) List.mem_map.symm))
    refine .trans (and_congr_right fun m => ⟨fun key => ?_, fun same => ?_⟩) ((and_congr_left' listed).trans and_assoc).symm
    · have signs : ∀ a ∈ units, Nat.ble (sideOf a) 1 = true ∧ ∀ b ∈ units, sideOf a = sideOf b → a = b := by
        decide +kernel
      have small {a} (m : a ∈ units) := Nat.lt_succ_of_le (Nat.le_of_ble_eq_true (signs a m).1)
      have same := same_digits (small (unit m)) (small hs) key
      exact ⟨codeOf_inj _ _ (bounded c m) (bounded r member)
        ((stored m).symm.trans ((congrArg cell same.2).trans (stored member))), (signs _ (unit m)).2 _ hs same.1⟩
    · exact congrArg (keyOf slot) (Prod.ext (x := c) (y := (sign, r.2)) same.2 same.1)
  have opposite {a b : Bool} : differ a b = true → (b = true ↔ a ≠ true) :=
    a.rec (iff_of_true · Bool.false_ne_true) fun h => iff_of_false ((isnt_iff .rfl).mp h) (not_not_intro rfl)
  have inner : units ⊆ sides ↔ ¬ T.InBoundary r.2 :=
    .trans (List.cons_subset.trans (.trans (and_congr (found (.head _)).symm
      (List.forall_mem_singleton.trans (found (.tail _ (.head _))).symm)) both_iff.symm))
      ((opposite (both_iff.mp (each member).2).2).trans (not_congr isOuter_iff))
  have := few_sides (l := sides)
    (List.pairwise_map.mpr <| ((of_allDifferent (both_iff.mp h).1).filter _).imp_of_mem fun hc hd =>
      mt (Prod.ext · ((listed.mp hc).2.trans (listed.mp hd).2.symm)))
    (List.forall_mem_map.mpr fun _ m => unit (listed.mp m).1) (List.mem_map_of_mem (listed.mpr ⟨member, rfl⟩))
  exact iteInduction (motive := fun P => P) (fun on => this.2 (inner.mp · on)) fun off => this.1 (inner.mpr off)
