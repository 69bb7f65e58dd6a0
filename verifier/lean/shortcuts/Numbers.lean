/-! Integers and rationals, through bare recursors and operations on `Nat`, at a fraction of the
library's cost. -/

def sameInt (a b : Int) : Bool :=
  a.rec (fun m => b.rec (Nat.beq m) fun _ => false) fun m => b.rec (fun _ => false) (Nat.beq m)

theorem sameInt_iff {a b : Int} : sameInt a b = true ↔ a = b :=
  a.rec
    (fun _ => b.rec (fun _ => beq_iff.trans Int.ofNat_inj.symm)
      fun _ => iff_of_false Bool.false_ne_true Int.noConfusion)
    fun _ => b.rec (fun _ => iff_of_false Bool.false_ne_true Int.noConfusion)
      fun _ => beq_iff.trans Int.negSucc_inj.symm

def sameRat (a b : Rat) : Bool := both (Nat.beq a.den b.den) (sameInt a.num b.num)

theorem sameRat_iff {a b : Rat} : sameRat a b = true ↔ a = b :=
  both_iff.trans ⟨fun h => Rat.ext (sameInt_iff.mp h.2) (beq_iff.mp h.1),
    fun h => ⟨beq_iff.mpr (congrArg _ h), sameInt_iff.mpr (congrArg _ h)⟩⟩

/-- An integer as the difference of two natural numbers. -/
abbrev Signed := Pair Nat Nat

def difference (p : Signed) : Int := Int.subNatNat p.1 p.2

def plus (c a b : Nat) (sum : Signed) : Signed :=
  (Nat.beq c 0).rec ⟨Nat.add (Nat.mul c a) sum.1, Nat.add (Nat.mul c b) sum.2⟩ sum

theorem plus_eq (c a b sum) :
    difference (plus c a b sum) = Int.add (Int.subNatNat (Nat.mul c a) (Nat.mul c b)) (difference sum) := by
  have (a b c d : Nat) :
    Int.subNatNat (Nat.add a c) (Nat.add b d) = Int.add (Int.subNatNat a b) (Int.subNatNat c d) := by
    rewrite [Int.subNatNat_eq_coe, Int.subNatNat_eq_coe, Int.subNatNat_eq_coe]
    exact ((Int.sub_sub _ (.ofNat b) (.ofNat d)).symm.trans
      (onLeft Int.sub (Int.add_right_comm (.ofNat a) (.ofNat c) _))).trans (Int.add_sub_assoc ..)
  refine c.rec ?_ fun _ _ => this ..
  exact (Int.zero_add _).symm.trans
    (onLeft Int.add (onBoth Int.subNatNat (Nat.zero_mul a) (Nat.zero_mul b)).symm)

/-- The numerator is the first less the second. -/
def credit (a : Rat) : Nat := a.num.rec id fun _ => 0

def debit (a : Rat) : Nat := a.num.rec (fun _ => 0) Nat.succ

theorem num_eq (a : Rat) : a.num = Int.subNatNat (credit a) (debit a) := by
  unfold credit debit
  exact a.num.rec (fun _ => (Int.subNatNat_of_le (Nat.zero_le _)).symm) fun _ => rfl

def atMost (a b : Rat) : Bool :=
  Nat.ble (Nat.add (Nat.mul (credit a) b.den) (Nat.mul (debit b) a.den))
    (Nat.add (Nat.mul (credit b) a.den) (Nat.mul (debit a) b.den))

theorem atMost_iff {a b : Rat} : atMost a b = true ↔ a ≤ b := by
  have moved {w x y z : Int} : Int.le (Int.add w z) (Int.add y x) ↔ Int.le (Int.sub w x) (Int.sub y z) :=
    ⟨fun h => Int.sub_right_le_of_le_add <| (Int.add_right_comm ..).subst (Int.le_sub_right_of_add_le h),
      fun h => Int.add_le_of_le_sub_right <| (Int.add_right_comm ..).subst (Int.le_add_of_sub_right_le h)⟩
  rewrite [Rat.le_iff, num_eq a, num_eq b, Int.subNatNat_eq_coe, Int.subNatNat_eq_coe]
  exact Nat.ble_eq.to_iff.trans <| Int.ofNat_le.symm.trans <|
    (moved (w := .ofNat _) (x := .ofNat _) (y := .ofNat _) (z := .ofNat _)).trans
    (onBoth Int.le (Int.sub_mul (.ofNat _) (.ofNat _) (.ofNat _))
      (Int.sub_mul (.ofNat _) (.ofNat _) (.ofNat _))).symm.to_iff

def negated (m : Nat) : Int := m.rec (.ofNat 0) fun m _ => .negSucc m

theorem negated_eq (m : Nat) : negated m = Int.negOfNat m := m.rec rfl fun _ _ => rfl

def minus (m n : Nat) : Int := (Nat.sub n m).rec (.ofNat (Nat.sub m n)) fun k _ => .negSucc k

theorem minus_eq (m n : Nat) : minus m n = Int.subNatNat m n := by
  unfold minus
  cases gap : Nat.sub n m
  · exact (Int.subNatNat_of_sub_eq_zero gap).symm
  · exact (Int.subNatNat_of_sub_eq_succ gap).symm

def add (a b : Int) : Int :=
  a.rec (fun m => b.rec (fun n => .ofNat (Nat.add m n)) fun n => minus m n.succ)
    fun m => b.rec (minus · m.succ) fun n => .negSucc (Nat.add m n).succ

theorem add_eq (a b : Int) : add a b = Int.add a b :=
  a.rec (fun _ => b.rec (fun _ => rfl) fun _ => minus_eq ..)
    fun _ => b.rec (fun _ => minus_eq ..) fun _ => rfl

def times (a b : Int) : Int :=
  a.rec (fun m => b.rec (fun n => .ofNat (Nat.mul m n)) fun n => negated (Nat.mul m n.succ))
    fun m => b.rec (fun n => negated (Nat.mul m.succ n)) fun n => .ofNat (Nat.mul m.succ n.succ)

theorem times_eq (a b : Int) : times a b = Int.mul a b :=
  a.rec (fun _ => b.rec (fun _ => rfl) fun _ => negated_eq _)
    fun _ => b.rec (fun _ => negated_eq _) fun _ => rfl

/-- a - b. Pairs that are equally far apart share the work of putting it in lowest terms. -/
def less (a b : Rat) : Rat :=
  forced (Nat.mul a.den b.den) fun d =>
    (add (times a.num (.ofNat b.den)) (times b.num (negated a.den))).rec
      (forced · fun m => mkRat (.ofNat m) d) (forced · fun m => mkRat (.negSucc m) d)

theorem less_eq (a b : Rat) : less a b = Rat.sub a b := by
  refine .trans ?_ (Rat.sub_def' a b).symm
  unfold less
  rewrite [forced_eq, add_eq, times_eq, times_eq, negated_eq,
    show Int.mul b.num (Int.negOfNat a.den) = _ from Int.mul_neg b.num (.ofNat a.den)]
  show _ = mkRat (Int.add (Int.mul a.num (.ofNat b.den)) (-(b.num * .ofNat a.den))) _
  exact (Int.add _ _).rec (fun m => forced_eq m fun m => mkRat (.ofNat m) _)
    fun m => forced_eq m fun m => mkRat (.negSucc m) _
