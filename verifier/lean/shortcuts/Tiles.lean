/-! Intervals are taken apart before they are compared, so that agents who have the same slices share
that work. -/

def follows (a start stop : Rat) : Bool := both (sameRat start a) (atMost start stop)

def tile (b : Rat) (l : List Interval) : Rat → Bool :=
  l.rec (sameRat · b) fun X _ rest a => X.rec fun start stop => both (follows a start stop) (rest stop)

theorem tile_iff (b) (l : List Interval) : ∀ a, Tile a b l ↔ tile b l a = true :=
  l.rec (fun _ => sameRat_iff.symm) fun _ _ ih _ => and_assoc.symm.trans <| .symm <|
    both_iff.trans (and_congr (both_iff.trans (and_congr sameRat_iff atMost_iff)) (ih _).symm)

theorem map_fast {α β : Type} (l : List α) (g : α → β) : l.map g = mapOnto l g [] :=
  l.rec rfl fun _ _ => congrArg _

/-! Most slices miss a piece or lie inside it, and then need little arithmetic. -/

def misses (X I : Interval) : Bool :=
  I.rec fun start stop => either (atMost stop X.start) (atMost X.stop start)

def shared (I X : Interval) : Rat := max 0 (min I.stop X.stop - max I.start X.start)

def width (X I : Interval) : Rat :=
  I.rec fun start stop => (both (atMost X.start start) (both (atMost stop X.stop) (atMost start stop))).rec
    (shared I X) (less stop start)

theorem min_le (a b : Rat) : min a b ≤ a ∧ min a b ≤ b :=
  iteInduction (motive := fun c => c ≤ a ∧ c ≤ b) (⟨Rat.le_refl, ·⟩)
    fun h => ⟨Rat.le_total.resolve_left h, Rat.le_refl⟩

theorem le_max (a b : Rat) : a ≤ max a b ∧ b ≤ max a b :=
  iteInduction (motive := fun c => a ≤ c ∧ b ≤ c) (⟨·, Rat.le_refl⟩)
    fun h => ⟨Rat.le_refl, Rat.le_total.resolve_left h⟩

theorem max_left {a b : Rat} (h : b ≤ a) : max a b = a :=
  iteInduction (motive := (· = a)) (Rat.le_antisymm h) fun _ => rfl

theorem width_eq (X I : Interval) : shared I X = width X I := by
  refine by_truth rfl fun h => .trans ?_ (less_eq ..).symm
  have others := both_iff.mp (both_iff.mp h).2
  unfold shared
  rewrite [max_left (atMost_iff.mp (both_iff.mp h).1),
    show min I.stop X.stop = _ from if_pos (atMost_iff.mp others.1)]
  exact if_pos ((Rat.le_iff_sub_nonneg ..).mp (atMost_iff.mp others.2))

/-- A sum is not put in lowest terms until it is complete. -/
abbrev Fraction := Pair Signed Nat

def Holds (sum : Fraction) (q : Rat) : Prop := sum.2 ≠ 0 ∧ q = mkRat (difference sum.1) sum.2

def nothing : Fraction := ⟨⟨0, 0⟩, 1⟩

theorem holds_nothing : Holds nothing 0 := ⟨Nat.one_ne_zero, rfl⟩

/-- Adds a times b, where b ≥ 0. -/
def addProduct (a b : Rat) (sum : Fraction) : Fraction :=
  have d := Nat.mul a.den b.den
  have g := Nat.gcd d sum.2
  ⟨plus (Nat.mul (Nat.div sum.2 g) b.num.natAbs) (credit a) (debit a)
    (plus (Nat.div d g) sum.1.1 sum.1.2 ⟨0, 0⟩),
    Nat.mul (Nat.div d g) sum.2⟩

theorem holds_product {a b q sum} (long : 0 ≤ b) (h : Holds sum q) :
    Holds (addProduct a b sum) (Rat.add (Rat.mul a b) q) := by
  have common {x y : Int} {d e i k : Nat} (same : Nat.mul i d = Nat.mul k e) (nonzero : Nat.mul k e ≠ 0) :
      Rat.add (mkRat x d) (mkRat y e) = mkRat (Int.add (Int.mul (.ofNat i) x) (Int.mul (.ofNat k) y))
        (Nat.mul k e) := by
    rewrite [← Rat.mkRat_mul_left (d := d)
      (Nat.ne_zero_of_mul_ne_zero_left (same.symm.subst (motive := (· ≠ 0)) nonzero)),
      ← Rat.mkRat_mul_left (d := e) (Nat.ne_zero_of_mul_ne_zero_left nonzero), show i * d = _ from same,
      Rat.mkRat_eq_div, Rat.mkRat_eq_div, Rat.mkRat_eq_div]
    exact (Rat.add_mul ..).symm.trans (onLeft Rat.div (Rat.intCast_add ..).symm)
  have nonzero := Nat.mul_ne_zero
    (Nat.ne_of_gt (Nat.div_gcd_pos_of_pos_left sum.2 (Nat.mul_pos a.den_pos b.den_pos))) h.1
  refine ⟨nonzero, (onBoth Rat.add (Rat.mul_def' a b) h.2).trans ?_⟩
  refine (common (i := Nat.div sum.2 (Nat.gcd (Nat.mul a.den b.den) sum.2)) ?_ nonzero).trans
    (onLeft mkRat (.symm ?_))
  · exact (Nat.div_mul_right_comm (Nat.gcd_dvd_right ..) _).trans <|
      (onLeft Nat.div (Nat.mul_comm ..)).trans (Nat.div_mul_right_comm (Nat.gcd_dvd_left ..) _).symm
  refine (plus_eq ..).trans (onBoth Int.add ((Int.ofNat_mul_subNatNat ..).symm.trans ?_)
    ((plus_eq ..).trans ((Int.add_zero _).trans (Int.ofNat_mul_subNatNat ..).symm)))
  exact (Int.mul_assoc (.ofNat _) (.ofNat _) _).trans <| congrArg _ <| (Int.mul_comm ..).trans <|
    onBoth Int.mul (num_eq a).symm (Int.natAbs_of_nonneg (Rat.num_nonneg.mpr long))

/-- Adds the integral over X of a density that is constant on I, and 0 elsewhere. -/
def accrued (X I : Interval) (density : Rat) (sum : Fraction) : Fraction :=
  (misses X I).rec (addProduct density (width X I) sum) sum

theorem holds_accrued (X I density) {sum q} (h : Holds sum q) :
    Holds (accrued X I density sum) (Rat.add (Rat.mul density (shared I X)) q) := by
  unfold accrued
  cases missed : misses X I
  · rewrite [← width_eq]; exact holds_product (le_max ..).1 h
  have empty : min I.stop X.stop ≤ max I.start X.start := (either_iff.mp missed).elim
    (fun h => Rat.le_trans (min_le ..).1 (Rat.le_trans (atMost_iff.mp h) (le_max ..).2))
    fun h => Rat.le_trans (min_le ..).2 (Rat.le_trans (atMost_iff.mp h) (le_max ..).1)
  have : shared I X = 0 := max_left (Rat.sub_right_le_iff_le_add.mpr ((Rat.zero_add _).symm.subst empty))
  exact h.imp_right ((onLeft Rat.add ((congrArg _ this).trans (Rat.mul_zero _))).trans (Rat.zero_add _)).trans

def lowest (sum : Fraction) : Rat := mkRat (difference sum.1) sum.2
