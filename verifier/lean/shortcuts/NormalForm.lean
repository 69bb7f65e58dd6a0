/-! Every induced labeling, without listing them. A degree is a polynomial in the variables "the label
of v is in this tail of its list". If each coefficient but the constant is 0, or a multiple of the
modulus, then a relation is as true of every induced labeling as it is of the first. -/

/-- A variable is a vertex followed by the tail. -/
abbrev Monomial := List (List Nat)
abbrev Polynomial := List (Rat × Monomial)
def Picks (L : Labeling) (ℓ : Nat → Nat) : Prop := ∀ v, ℓ v ∈ L.getD v [0]
def On (ℓ : Nat → Nat) (m : Monomial) : Prop := ∀ x ∈ m, ℓ (x.headD 0) ∈ x.tail
def valueAt (ℓ : Nat → Nat) (p : Polynomial) : Rat :=
  p.rec 0 fun t _ => Rat.add (@ite _ (On ℓ t.2) (Classical.propDecidable _) t.1 0)

theorem picks_of_mem {L : Labeling} {ℓ} (h : ℓ ∈ induced L) : Picks L ℓ := by
  obtain ⟨c, member, rfl⟩ := List.mem_map.mp h
  refine L.rec (motive := fun L => ∀ c ∈ choices L, Picks L (c.getD · 0)) (fun c m _ => ?_)
    (fun A L ih c m => ?_) c member
  · obtain rfl := List.mem_singleton.mp m; exact .head _
  obtain ⟨a, ha, m⟩ := List.mem_flatMap.mp m
  obtain ⟨c, hc, rfl⟩ := List.mem_map.mp m
  exact fun v => v.rec ha fun v _ => ih c hc v

/-- p is w times z more than `last`. -/
def Gives (ℓ : Nat → Nat) (w : Rat) (p : Polynomial) (z : Int) (last : Polynomial) : Prop :=
  valueAt ℓ p = Rat.add (Rat.mul w (Int.cast z)) (valueAt ℓ last)

theorem gives_nothing {ℓ w p} : Gives ℓ w p (.ofNat 0) p :=
  ((onLeft Rat.add (Rat.mul_zero w)).trans (Rat.zero_add _)).symm

theorem gives_both {ℓ w p x q y last z} (first : Gives ℓ w p x q) (second : Gives ℓ w q y last)
    (sum : Int.add x y = z) : Gives ℓ w p z last :=
  first.trans <| (congrArg (Rat.add _) second).trans <| (Rat.add_assoc ..).symm.trans <| onLeft Rat.add <|
    (Rat.mul_add ..).symm.trans (congrArg (Rat.mul w) ((Rat.intCast_add ..).symm.trans (congrArg _ sum)))

/-- Writes the terms of a function of some labels, times a monomial, before some other terms. -/
abbrev Writer := (List Nat → Int) → Monomial → Polynomial → Polynomial

def Writes (ℓ : Nat → Nat) (w : Rat) (write : Writer) (labels : List Nat) : Prop :=
  ∀ g m last, (On ℓ m → Gives ℓ w (write g m last) (g labels) last) ∧
    (¬ On ℓ m → Gives ℓ w (write g m last) (.ofNat 0) last)

def oneTerm (w : Rat) : Writer := fun g m last =>
  (g []).rec (fun z => z.rec last fun z _ => (Rat.mul w (Int.cast (Int.ofNat z.succ)), m) :: last)
    fun z => forced z fun z => (Rat.mul w (Int.cast (Int.negSucc z)), m) :: last

theorem writes_term {ℓ w} : Writes ℓ w (oneTerm w) [] := fun g m last => by
  have term (z : Int) : (On ℓ m → Gives ℓ w ((Rat.mul w (Int.cast z), m) :: last) z last) ∧
      (¬ On ℓ m → Gives ℓ w ((Rat.mul w (Int.cast z), m) :: last) (.ofNat 0) last) :=
    ⟨fun on => onLeft Rat.add (@if_pos _ (_) on ..),
      fun off => onLeft Rat.add ((@if_neg _ (_) off ..).trans (Rat.mul_zero w).symm)⟩
  unfold oneTerm
  refine (g []).rec (fun z => z.rec ⟨fun _ => gives_nothing, fun _ => gives_nothing⟩ fun _ _ => term _)
    fun z => ?_
  exact z.rec (term _) fun _ _ => term _

/-- What changes as v's label moves on from b through the others. -/
def changes (rest : Writer) (v : Nat) (g : List Nat → Int) (m : Monomial) (last : Polynomial)
    (others : List Nat) :
    Nat → Polynomial :=
  others.rec (fun _ => last) fun a t more b =>
    rest (fun c => add (g (a :: c)) (times (.negSucc 0) (g (b :: c)))) ((v :: a :: t) :: m) (more a)

/-- The first of v's labels, and then the others. -/
def widened (rest : Writer) (v : Nat) (A : List Nat) : Pair Writer Unit :=
  A.rec ⟨fun _ _ last => last, ()⟩ fun first others _ =>
    others.rec ⟨fun g => rest fun c => g (first :: c), ()⟩
    fun _ _ _ => ⟨fun g m last => rest (fun c => g (first :: c)) m (changes rest v g m last others first), ()⟩

/-- The terms of w times a function of a cell's labels. As part of a pair, the labels are looked up once. -/
def expand (L : Labeling) (w : Rat) (s : Simplex) : Pair Writer Unit :=
  s.rec ⟨oneTerm w, ()⟩ fun v _ rest => entry L [0] v (widened rest.1 v)

theorem expand_eq {L ℓ} (picks : Picks L ℓ) (w) (s : Simplex) : Writes ℓ w (expand L w s).1 (s.map ℓ) := by
  refine s.rec writes_term fun v s ih g m last => ?_
  have off (others : List Nat) : ∀ b, ¬ (ℓ v ∈ others ∧ On ℓ m) →
      Gives ℓ w (changes (expand L w s).1 v g m last others b) (.ofNat 0) last :=
    others.rec (fun _ _ => gives_nothing) fun a _ more _ h =>
      gives_both ((ih ..).2 (mt List.forall_mem_cons.mp h)) (more a (mt (And.imp_left (.tail _)) h)) rfl
  have on (h : On ℓ m) (others : List Nat) : ∀ b, ℓ v ∈ b :: others → ∃ z,
      Gives ℓ w (changes (expand L w s).1 v g m last others b) z last ∧ Int.add (g (b :: s.map ℓ)) z = g
        (ℓ v :: s.map ℓ) := by
    have here {others b} (member : ℓ v ∈ b :: others) (none : ¬ ℓ v ∈ others) :=
      And.intro (off others b (mt And.left none)) <|
        (Int.add_zero _).trans
          (congrArg (fun a => g (a :: s.map ℓ)) ((List.mem_cons.mp member).resolve_right none).symm)
    refine others.rec (fun _ member => ⟨_, here member List.not_mem_nil⟩) fun a t more b member => ?_
    refine Classical.byCases (fun later : ℓ v ∈ a :: t => ?_) fun none => ⟨_, here member none⟩
    obtain ⟨z, gives, sum⟩ := more a later
    refine ⟨_, gives_both ((ih ..).1 (List.forall_mem_cons.mpr ⟨later, h⟩)) gives rfl, ?_⟩
    rewrite [← sum, add_eq, times_eq]
    exact (Int.add_assoc ..).symm.trans <| onLeft Int.add <| (Int.add_comm ..).trans <|
      (congrArg (fun x => Int.add (Int.add _ x) _) (Int.neg_one_mul _)).trans (Int.sub_add_cancel ..)
  rewrite [show expand L w (v :: s) = _ from entry_eq L [0] v (widened (expand L w s).1 v)]
  have member := picks v
  revert member
  refine (L.getD v [0]).rec (absurd · List.not_mem_nil) fun first others _ member => ?_
  rewrite [show (widened (expand L w s).1 v (first :: others)).1 g m last
    = (expand L w s).1 (fun c => g (first :: c)) m (changes (expand L w s).1 v g m last others first) from
    others.rec rfl fun _ _ _ => rfl]
  refine ⟨fun h => ?_, fun h => ?_⟩
  · exact (on h others first member).elim fun _ more => gives_both ((ih ..).1 h) more.1 more.2
  · exact gives_both ((ih ..).2 h) (off others first (mt And.right h)) rfl

/-- F has a polynomial: `terms` writes w times it before some other terms. -/
class Linear (F : (Nat → Nat) → Rat) where
  terms : Labeling → Rat → Polynomial → Polynomial
  eq {L ℓ} (picks : Picks L ℓ) (w last) : valueAt ℓ (terms L w last) = w * F ℓ + valueAt ℓ last

instance (c : Rat) : Linear fun _ => c where
  terms _ w last := (Rat.mul w c, []) :: last
  eq _ _ _ := onLeft Rat.add (@if_pos _ (_) (List.forall_mem_nil _) ..)

instance (chain : Chain) (g) : Linear fun ℓ => Int.cast (degree chain g ℓ) where
  terms L w last :=
    chain.rec last fun c _ => c.rec fun sign s => (expand L (Rat.mul w (Int.cast sign)) s).1 g []
  eq {_ ℓ} picks w _ := by
    rewrite [degree_eq]
    refine chain.rec gives_nothing fun c _ ih => gives_both (x := Int.mul c.1 (g (c.2.map ℓ))) ?_ ih rfl
    exact ((expand_eq picks _ c.2 g [] _).1 (List.forall_mem_nil _)).trans <| onLeft Rat.add <|
      (Rat.mul_assoc ..).trans (congrArg _ (Rat.intCast_mul ..).symm)

instance (F G) [a : Linear F] [b : Linear G] : Linear fun ℓ => (F ℓ - G ℓ : Rat) where
  terms L w last := a.terms L w (b.terms L (Rat.neg w) last)
  eq picks w last := by
    rewrite [a.eq picks, b.eq picks, Rat.sub_eq_add_neg, Rat.mul_add, Rat.add_assoc, Rat.mul_neg,
      ← Rat.neg_mul]
    exact rfl

instance (F) (c : Rat) [a : Linear F] : Linear fun ℓ => F ℓ / c where
  terms L w := a.terms L (Rat.mul w c.inv)
  eq picks _ _ := (a.eq picks ..).trans
    (onLeft Rat.add ((Rat.mul_assoc ..).trans (congrArg _ (Rat.mul_comm ..))))

instance linearAdd (F G) [a : Linear F] [b : Linear G] : Linear fun ℓ => F ℓ + G ℓ where
  terms L w last := a.terms L w (b.terms L w last)
  eq picks w last := by rw [a.eq picks, b.eq picks, Rat.mul_add, Rat.add_assoc]

instance linearNeg (F) [a : Linear F] : Linear fun ℓ => -F ℓ where
  terms L w := a.terms L (-w)
  eq picks w last := by rw [a.eq picks, Rat.neg_mul, Rat.mul_neg]

instance linearMul (F) (c : Rat) [a : Linear F] : Linear fun ℓ => c * F ℓ where
  terms L w := a.terms L (w * c)
  eq picks w last := by rw [a.eq picks, Rat.mul_assoc]

instance linearSum {α : Type} (l : List α) (F : α → (Nat → Nat) → Rat) [a : ∀ x, Linear (F x)] :
    Linear fun ℓ => ∑ x ∈ l, F x ℓ where
  terms L w last := l.rec last fun x _ => (a x).terms L w
  eq picks w last :=
    l.rec ((Rat.zero_add _).symm.trans (congrArg (· + _) (Rat.mul_zero w).symm)) fun x _ ih =>
      ((a x).eq picks ..).trans ((congrArg _ ih).trans (by rw [← Rat.add_assoc, ← Rat.mul_add]; rfl))

def sameMonomial : Monomial → Monomial → Bool := alike (alike Nat.beq)

/-- Its lowest bit sets the many constant terms apart. -/
def hashMonomial (m : Monomial) : Nat :=
  m.rec 0 fun _ _ _ => Nat.succ (Nat.mul 2 (hashOf (hashOf fun a => Nat.mul a a) m))

def coefficients (p : Polynomial) : List Rat := p.rec [] fun t _ => t.rec fun c _ => List.cons c

/-- All the terms have the monomial m, and if that varies, they cancel. -/
def isSettled (modulus : Rat) (p : Polynomial) (m : Monomial) : Bool :=
  both (every p (Prod.rec fun _ => sameMonomial m)) <|
    m.rec true fun _ _ _ => written (coefficients p) fun cs => decide (Congruent cs.sum 0 modulus)

/-- Splits the terms until each part is settled: by a bit of a hash, and at the last by the first monomial. -/
def isConstant (modulus : Rat) (fuel : Nat) : Nat → Polynomial → Bool :=
  fuel.rec (fun _ _ => false) fun _ rest bit p => p.rec true fun t _ _ => t.rec fun _ m =>
    either (isSettled modulus p m) <|
      have side : Rat × Monomial → Bool := Prod.rec <| (Nat.ble bit 24).rec (fun _ => sameMonomial m)
        fun _ m => hasBit (hashMonomial m) bit
      both (rest bit.succ (keep p side)) (rest bit.succ (keep p fun t => isnt (side t)))

theorem of_isConstant {modulus} (ℓ ℓ') (fuel : Nat) :
    ∀ bit p, isConstant modulus fuel bit p = true → Congruent (valueAt ℓ p) (valueAt ℓ' p) modulus := by
  have refl {x y} (same : x = y) : Congruent x y modulus :=
    ⟨.ofNat 0, same.trans ((congrArg _ (Rat.zero_mul _)).trans (Rat.add_zero _)).symm⟩
  have swap (a b c d : Rat) : Rat.add (Rat.add a b) (Rat.add c d) = Rat.add (Rat.add a c) (Rat.add b d) :=
    (Rat.add_assoc ..).trans ((congrArg _ (Rat.add_left_comm ..)).trans (Rat.add_assoc ..).symm)
  refine fuel.rec (fun _ _ h => absurd h Bool.false_ne_true) fun fuel ih bit p => ?_
  refine p.rec (fun _ => refl rfl) fun t p _ h => (either_iff.mp h).elim (fun h => ?_) fun h => ?_
  · have value (ℓ) (p : Polynomial) : every p (Prod.rec fun _ => sameMonomial t.2) = true →
        (On ℓ t.2 → valueAt ℓ p = (coefficients p).sum) ∧ (¬ On ℓ t.2 → valueAt ℓ p = 0) := by
      refine p.rec (fun _ => ⟨fun _ => rfl, fun _ => rfl⟩) fun u _ ih h => ?_
      have same := congrArg (On ℓ) ((alike_iff (alike_iff beq_iff _ _) t.2 u.2).mp (both_iff.mp h).1)
      have ih := ih (both_iff.mp h).2
      exact ⟨fun on => onBoth Rat.add (@if_pos _ (_) (same.mp on) ..) (ih.1 on),
        fun off => (onBoth Rat.add (@if_neg _ (_) (mt same.mpr off) ..) (ih.2 off)).trans (Rat.add_zero 0)⟩
    obtain ⟨all, cancel⟩ := both_iff.mp h
    have cancel (varies : ∃ ℓ, ¬ On ℓ t.2) : Congruent (coefficients (t :: p)).sum 0 modulus := by
      revert cancel varies
      exact t.2.rec (fun _ h => h.elim fun _ h => absurd (List.forall_mem_nil _) h)
        fun _ _ _ h _ => of_decide_eq_true ((written_eq (coefficients (t :: p)) fun cs =>
          decide (Congruent cs.sum 0 modulus)).symm.trans h)
    obtain ⟨on, off⟩ := value ℓ _ all
    obtain ⟨on', off'⟩ := value ℓ' _ all
    refine Classical.byCases (fun a => ?_) (fun a => ?_) (p := On ℓ t.2) <;>
      refine Classical.byCases (fun b => ?_) (fun b => ?_) (p := On ℓ' t.2)
    · exact refl ((on a).trans (on' b).symm)
    · rewrite [on a, off' b]; exact cancel ⟨_, b⟩
    · obtain ⟨k, sum⟩ := cancel ⟨_, a⟩
      refine ⟨Int.neg k, (off a).trans (.symm ?_)⟩
      exact (onBoth Rat.add ((on' b).trans (sum.trans (Rat.zero_add _)))
        ((onLeft Rat.mul (Rat.intCast_neg k)).trans (Rat.neg_mul ..))).trans (Rat.add_neg_cancel _)
    · exact refl ((off a).trans (off' b).symm)
  have split (ℓ) (side : Rat × Monomial → Bool) (p : Polynomial) :
      valueAt ℓ p = Rat.add (valueAt ℓ (keep p side)) (valueAt ℓ (keep p fun t => isnt (side t))) := by
    refine p.rec (Rat.add_zero 0).symm fun t p ih => (congrArg (Rat.add _) ih).trans ?_
    show _ = Rat.add (valueAt ℓ ((side t).rec _ _)) (valueAt ℓ ((isnt (side t)).rec _ _))
    exact (side t).rec (Rat.add_left_comm ..) (Rat.add_assoc ..).symm
  obtain ⟨j, first⟩ := ih _ _ (both_iff.mp h).1
  obtain ⟨k, second⟩ := ih _ _ (both_iff.mp h).2
  refine ⟨Int.add j k, (split ..).trans ((onBoth Rat.add first second).trans ((swap ..).trans ?_))⟩
  exact onBoth Rat.add (split ..).symm ((onLeft Rat.mul (Rat.intCast_add j k)).trans (Rat.add_mul ..)).symm

/-- `check` shows that P is the same for all the induced labelings. -/
class Steady (P : (Nat → Nat) → Prop) where
  check : Labeling → Bool
  same {L ℓ ℓ'} : check L → Picks L ℓ → Picks L ℓ' → (P ℓ ↔ P ℓ')

@[instance_reducible] noncomputable def steadyOf (F G : (Nat → Nat) → Rat) [a : Linear fun ℓ => F ℓ - G ℓ]
    (R : Rat → Rat → Prop) (modulus : Rat)
    (respects : ∀ x y x' y', Congruent (x - y) (x' - y') modulus → R x' y' → R x y) :
    Steady fun ℓ => R (F ℓ) (G ℓ) where
  check L := isConstant modulus (Nat.add 26 (size (a.terms L 1 []))) 0 (a.terms L 1 [])
  same {_ ℓ ℓ'} h p p' :=
    have value {ℓ} (p) := (a.eq (ℓ := ℓ) p 1 []).trans ((Rat.add_zero _).trans (Rat.one_mul _))
    have {ℓ ℓ'} (p p') := respects _ _ _ _ <|
      (onBoth (Congruent · · modulus) (value p) (value p')).mp (of_isConstant ℓ ℓ' _ _ _ h)
    ⟨this p' p, this p p'⟩

/-- A relation that survives adding to both sides depends only on their difference. -/
theorem by_difference {R : Rat → Rat → Prop} (shift : ∀ {a b c}, R (a + c) (b + c) ↔ R a b) (x y x' y' : Rat)
    (h : Congruent (x - y) (x' - y') 0) : R x' y' → R x y := by
  obtain ⟨_, h⟩ := h
  have gap (a b) : R a b ↔ R (a - b) 0 := by
    rw [← shift (a := a - b) (c := b), Rat.sub_add_cancel, Rat.zero_add]
  rw [gap x, gap x', h, Rat.mul_zero, Rat.add_zero]
  exact id

instance (F G) [Linear F] [Linear G] : Steady fun ℓ => F ℓ = G ℓ :=
  steadyOf F G (· = ·) 0 (by_difference ⟨Rat.add_right_cancel _, congrArg (· + _)⟩)

instance steadyLe (F G) [Linear F] [Linear G] : Steady fun ℓ => F ℓ ≤ G ℓ :=
  steadyOf F G (· ≤ ·) 0 (by_difference Rat.add_le_add_right)

instance steadyLt (F G) [Linear F] [Linear G] : Steady fun ℓ => F ℓ < G ℓ :=
  steadyOf F G (· < ·) 0 (by_difference Rat.add_lt_add_right)

instance steadyCongruent (F G m) [Linear F] [Linear G] : Steady fun ℓ => Congruent (F ℓ) (G ℓ) m :=
  steadyOf F G (Congruent · · m) m fun x y _ y' gap before => by
    obtain ⟨j, gap⟩ := gap
    obtain ⟨k, rfl⟩ := before
    rw [Rat.add_comm y', Rat.add_sub_cancel, ← Rat.add_mul, ← Rat.intCast_add] at gap
    exact ⟨k + j, by rw [← gap, Rat.add_comm, Rat.sub_add_cancel]⟩

instance (P : Prop) : Steady fun _ => P := ⟨fun _ => true, fun _ _ _ => .rfl⟩

instance steadyNot (P) [a : Steady P] : Steady fun ℓ => ¬ P ℓ :=
  ⟨a.check, fun h p p' => not_congr (a.same h p p')⟩

@[instance_reducible] noncomputable def steadyBoth (P Q) [a : Steady P] [b : Steady Q]
    (join : Prop → Prop → Prop) :
    Steady fun ℓ => join (P ℓ) (Q ℓ) where
  check L := a.check L && b.check L
  same h p p' := by
    rw [Bool.and_eq_true] at h
    rw [propext (a.same h.1 p p'), propext (b.same h.2 p p')]

instance steadyAnd (P Q) [Steady P] [Steady Q] : Steady fun ℓ => P ℓ ∧ Q ℓ := steadyBoth P Q And

instance steadyOr (P Q) [Steady P] [Steady Q] : Steady fun ℓ => P ℓ ∨ Q ℓ := steadyBoth P Q Or

instance steadyImplies (P Q) [Steady P] [Steady Q] : Steady fun ℓ => P ℓ → Q ℓ := steadyBoth P Q (· → ·)

def firstLabel (L : Labeling) (v : Nat) : Nat := (nth L v [0]).headD 0

theorem every_induced {L P} [a : Steady P] (h : a.check L ∧ P (firstLabel L)) : ∀ ℓ ∈ induced L, P ℓ := by
  refine fun ℓ member => (a.same h.1 (picks_of_mem member) fun v => ?_).mpr h.2
  have := picks_of_mem member v
  rw [firstLabel, ← nth_eq]
  generalize L.getD v [0] = A at this
  cases this <;> exact .head _

theorem no_induced {L P} [a : Steady P] (h : a.check L ∧ ¬ P (firstLabel L)) : ¬ ∃ ℓ ∈ induced L, P ℓ :=
  fun ⟨ℓ, member, yes⟩ => every_induced (a := steadyNot P) h ℓ member yes
