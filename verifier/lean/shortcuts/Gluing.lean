/-! Each ridge has the right sides, in a few steps for each. A hint lists the ridges in a hash
table, so that a ridge with a side becomes one bit of a number. -/

def codeOf (base : Nat) (l : List Nat) : Nat :=
  l.rec 0 fun v _ code => Nat.succ (Nat.add v (Nat.mul base code))

theorem same_digits {base a b x y : Nat} (ha : Nat.lt a base) (hb : Nat.lt b base)
    (h : Nat.add a (Nat.mul base x) = Nat.add b (Nat.mul base y)) : a = b ∧ x = y :=
  have first := (Nat.div_mod_unique (Nat.zero_lt_of_lt ha)).mpr ⟨h, ha⟩
  have second := (Nat.div_mod_unique (d := y) (Nat.zero_lt_of_lt ha)).mpr ⟨rfl, hb⟩
  ⟨first.2.symm.trans second.2, first.1.symm.trans second.1⟩

theorem codeOf_inj {base} (s : Simplex) :
    ∀ t : Simplex, (∀ v ∈ s, Nat.lt v base) → (∀ v ∈ t, Nat.lt v base) → codeOf base s = codeOf base t →
      s = t := by
  refine s.rec (fun t => t.rec (fun _ _ _ => rfl) fun _ _ _ _ _ h => absurd h.symm (Nat.succ_ne_zero _))
    fun v s ih t => t.rec (fun _ _ h => absurd h (Nat.succ_ne_zero _)) fun w t _ hs ht h => ?_
  have := same_digits (hs v (.head _)) (ht w (.head _)) (Nat.succ.inj h)
  exact congr (congrArg _ this.1) (ih t (fun v m => hs v (.tail _ m)) (fun v m => ht v (.tail _ m)) this.2)

/-- A table is a function from slots to cells. A short one is the digits of a number. -/
def digitsOf (width number i : Nat) : Nat :=
  Nat.mod (Nat.shiftRight number (Nat.mul width i)) (Nat.pow 2 width)

def joined (k : Nat) (first second : Nat → Nat) (i : Nat) : Nat :=
  (Nat.ble k i).rec (first i) (second (Nat.sub i k))

def slotOf (cell : Nat → Nat) (slots code : Nat) : Nat :=
  slots.rec (motive := fun _ => Nat → Nat) id (fun _ next i => (Nat.beq (cell i) code).rec (next i.succ) i)
    (Nat.mod (mix code 0) slots)

theorem of_allDifferent {α : Type} {key : α → Nat} {l} (h : allDifferent key l = true) : l.Nodup :=
  (allDifferent_iff.mp h).of_map key fun _ _ => mt (congrArg key)

def sideOf (sign : Int) : Nat := sign.rec (fun _ => 0) fun _ => 1

def unitOf (side : Nat) : Int := side.rec (.ofNat 1) fun _ _ => .negSucc 0

def isUnit (sign : Int) : Bool := sameInt sign (unitOf (sideOf sign))

def keyAt (slot : Simplex → Nat) (sign : Int) (face : Simplex) : Nat :=
  Nat.add (sideOf sign) (Nat.mul 2 (slot face))

def keyOf (slot : Simplex → Nat) : Int × Simplex → Nat := Prod.rec (keyAt slot)

def differ (a b : Bool) : Bool := a.rec b (isnt b)

/-- The ridge is in its slot, and has both its sides exactly if it is an inner one. -/
def isGlued (T : Triangulation) (cell : Nat → Nat) (slot : Simplex → Nat) (seen : Nat) (face : Simplex) :
    Bool :=
  both (Nat.beq (cell (slot face)) (codeOf (size T.vertices) face)) <| differ (isOuter T face) <|
    both (hasBit seen (keyAt slot (unitOf 0) face)) (hasBit seen (keyAt slot (unitOf 1) face))

def checkGlued (T : Triangulation) (cell : Nat → Nat) (slot : Simplex → Nat) (all : Chain) : Bool :=
  both (allDifferent (keyOf slot) all) <| every all <| Prod.rec fun sign face =>
    both (isUnit sign) (isGlued T cell slot (mask (keyOf slot) all) face)

/-- A list without repeats, of at most two things. -/
theorem few_sides {p n a : Int} {l : List Int} (apart : p ≠ n) (nodup : l.Nodup)
    (signs : ∀ a ∈ l, a = p ∨ a = n)
    (member : a ∈ l) : (p ∈ l ∧ n ∈ l → l = [p, n] ∨ l = [n, p]) ∧ (¬ (p ∈ l ∧ n ∈ l) → l.length = 1) := by
  rcases l with _ | ⟨a, _ | ⟨b, _ | _⟩⟩
  · exact absurd member List.not_mem_nil
  · exact ⟨fun h => absurd ((List.mem_singleton.mp h.1).trans (List.mem_singleton.mp h.2).symm) apart,
      fun _ => rfl⟩
  · have differ := List.rel_of_pairwise_cons nodup (.head _)
    rcases signs a (.head _), signs b (.tail _ (.head _)) with ⟨rfl | rfl, rfl | rfl⟩
    · exact absurd rfl differ
    · exact ⟨fun _ => .inl rfl, absurd ⟨.head _, .tail _ (.head _)⟩⟩
    · exact ⟨fun _ => .inr rfl, absurd ⟨.tail _ (.head _), .head _⟩⟩
    · exact absurd rfl differ
  · exact absurd (nodup.length_le_of_subset fun a m =>
      List.mem_cons.mpr ((signs a m).imp_right List.mem_singleton.mpr))
      (Nat.not_le.mpr (Nat.le_add_left 3 _))

def sidesIn (all : Chain) (face : Simplex) : List Int :=
  (all.filter fun c => decide (c.2 = face)).map Prod.fst

theorem mem_sides {all face sign} : sign ∈ sidesIn all face ↔ (sign, face) ∈ all :=
  List.mem_map.trans ⟨fun h => h.elim fun _ h => have m := List.mem_filter.mp h.1
      (onBoth Prod.mk h.2 (of_decide_eq_true m.2)).subst m.1,
    fun m => ⟨(sign, face), List.mem_filter.mpr ⟨m, decide_eq_true rfl⟩, rfl⟩⟩

theorem of_checkGlued {T cell slot all} (h : checkGlued T cell slot all = true)
    (bounded : ∀ c ∈ all, ∀ v ∈ c.2, Nat.lt v (size T.vertices)) (r) (member : r ∈ all) {decides} :
    @ite Prop (T.InBoundary r.2) decides ((sidesIn all r.2).length = 1)
      (sidesIn all r.2 = [unitOf 0, unitOf 1] ∨ sidesIn all r.2 = [unitOf 1, unitOf 0]) := by
  have each {c} (m : c ∈ all) :=
    (both_iff.mp (every_iff.mp (both_iff.mp h).2 c m)).imp sameInt_iff.mp both_iff.mp
  have small (sign : Int) : Nat.lt (sideOf sign) 2 := sign.rec (fun _ => Nat.two_pos) fun _ => Nat.le.refl
  have found (sign) (unit : sign = unitOf (sideOf sign)) :
      hasBit (mask (keyOf slot) all) (keyAt slot sign r.2) = true ↔ sign ∈ sidesIn all r.2 := by
    refine hasBit_mask.trans (.trans ⟨fun key => ?_, List.mem_map_of_mem (a := (sign, r.2))⟩ mem_sides.symm)
    obtain ⟨c, m, key⟩ := List.mem_map.mp key
    have same := same_digits (small c.1) (small sign) key
    have face := codeOf_inj _ _ (bounded c m) (bounded r member) <|
      (beq_iff.mp (each m).2.1).symm.trans ((congrArg cell same.2).trans (beq_iff.mp (each member).2.1))
    exact (onBoth Prod.mk ((each m).1.trans ((congrArg unitOf same.1).trans unit.symm)) face).subst m
  have opposite {a b : Bool} : differ a b = true → (b = true ↔ a ≠ true) :=
    a.rec (iff_of_true · Bool.false_ne_true) fun h => iff_of_false ((isnt_iff .rfl).mp h) (not_not_intro rfl)
  have inner := (both_iff.trans (and_congr (found (unitOf 0) rfl) (found (unitOf 1) rfl))).symm.trans
    ((opposite (each member).2.2).trans (not_congr isOuter_iff))
  have units (a : Int) : unitOf (sideOf a) = unitOf 0 ∨ unitOf (sideOf a) = unitOf 1 :=
    a.rec (fun _ => .inl rfl) fun _ => .inr rfl
  have face {c} (m : c ∈ all.filter fun c => decide (c.2 = r.2)) : c.2 = r.2 :=
    of_decide_eq_true (List.mem_filter.mp m).2
  have := few_sides (p := unitOf 0) (n := unitOf 1) (l := sidesIn all r.2) Int.noConfusion
    (List.pairwise_map.mpr <| ((of_allDifferent (both_iff.mp h).1).filter _).imp_of_mem fun hc hd =>
      mt (Prod.ext · ((face hc).trans (face hd).symm)))
    (fun a m => (units a).imp (each (mem_sides.mp m)).1.trans (each (mem_sides.mp m)).1.trans)
    ((@mem_sides all r.2 r.1).mpr member)
  exact iteInduction (motive := fun P => P) (fun on => this.2 (inner.mp · on)) fun off =>
    this.1 (inner.mpr off)
