/-! Every induced labeling, without listing them. A degree is a polynomial in the variables "the label
of v is in this tail of its list". If each coefficient but the constant is 0, or a multiple of the
modulus, then a relation is as true of every induced labeling as it is of the first. -/

/-- A variable is a vertex followed by the tail. -/
abbrev Monomial := List (List Nat)
abbrev Polynomial := List (Rat × Monomial)
def Picks (L : Labeling) (ℓ : Nat → Nat) : Prop := ∀ v, ℓ v ∈ L.getD v [0]
def isOn (ℓ : Nat → Nat) (m : Monomial) : Int := if ∀ x ∈ m, ℓ (x.headD 0) ∈ x.tail then 1 else 0
def valueAt (ℓ : Nat → Nat) (p : Polynomial) : Rat := ∑ t ∈ p, t.1 * isOn ℓ t.2

theorem picks_of_mem {L ℓ} (h : ℓ ∈ induced L) : Picks L ℓ := by
  obtain ⟨c, member, rfl⟩ := List.mem_map.mp h
  clear h
  intro v
  induction L generalizing c v with
  | nil => obtain rfl := List.mem_singleton.mp member; exact .head _
  | cons A L ih =>
    obtain ⟨a, ha, member⟩ := List.mem_flatMap.mp member
    obtain ⟨c, hc, rfl⟩ := List.mem_map.mp member
    cases v with
    | zero => exact ha
    | succ v => exact ih c hc v

/-- The terms of w times g of a cell's labels times the monomial m, and then some others. -/
def expand (L : Labeling) (w : Rat) (s : Simplex) : (List Nat → Int) → Monomial → Polynomial → Polynomial :=
  s.rec
    (fun g m last => (g []).rec (fun z => z.rec last fun z _ => (w * Int.ofNat z.succ, m) :: last)
      fun z => forced z fun z => (w * Int.negSucc z, m) :: last)
    fun v _ rest g m last => entry L [0] v fun A => A.rec last fun first others _ =>
      rest (fun c => g (first :: c)) m <| others.rec (motive := fun _ => Nat → Polynomial) (fun _ => last)
        (fun a t more b =>
          rest (fun c => Int.sub (g (a :: c)) (g (b :: c))) ((v :: a :: t) :: m) (more a)) first

theorem expand_eq {L ℓ} (picks : Picks L ℓ) (w s g m last) :
    valueAt ℓ (expand L w s g m last) = w * (isOn ℓ m * g (s.map ℓ) : Int) + valueAt ℓ last := by
  induction s generalizing g m last with
  | nil =>
    have term (z : Int) : valueAt ℓ ((w * z, m) :: last) = w * (isOn ℓ m * z : Int) + valueAt ℓ last := by
      rw [Int.mul_comm, Rat.intCast_mul, ← Rat.mul_assoc]; rfl
    show valueAt ℓ ((g []).rec _ _) = w * (isOn ℓ m * g [] : Int) + _
    rcases g [] with (_ | z) | z
    · exact (Rat.zero_add _).symm.trans (congrArg (· + _) ((Rat.mul_zero w).symm.trans
        (congrArg (fun z : Int => w * z) (Int.mul_zero _).symm)))
    · exact term _
    · exact (congrArg _ (forced_eq ..)).trans (term _)
  | cons v s ih =>
    let G (a : Nat) : Int := g (a :: s.map ℓ)
    let steps (others : List Nat) : Nat → Polynomial := others.rec (fun _ => last) fun a t more b =>
      expand L w s (fun c => g (a :: c) - g (b :: c)) ((v :: a :: t) :: m) (more a)
    have add (x y : Int) (z : Rat) : w * (isOn ℓ m * x : Int) + (w * (isOn ℓ m * y : Int) + z)
        = w * (isOn ℓ m * (x + y) : Int) + z := by
      rw [Int.mul_add, Rat.intCast_add, Rat.mul_add, Rat.add_assoc]
    have move (a t x) : (if ℓ v ∈ a :: t then x else 0) + (if ℓ v ∈ t then G (ℓ v) - G a else 0)
        = if ℓ v ∈ a :: t then x + G (ℓ v) - G a else 0 := by
      by_cases later : ℓ v ∈ t
      · rw [if_pos later, if_pos (.tail _ later), if_pos (.tail _ later), Int.add_sub_assoc]
      rw [if_neg later, Int.add_zero]
      refine ite_congr rfl (fun here => ?_) fun _ => rfl
      rw [(List.mem_cons.mp here).resolve_right later, Int.add_sub_cancel]
    have telescope (others b) : valueAt ℓ (steps others b)
        = w * (isOn ℓ m * if ℓ v ∈ others then G (ℓ v) - G b else 0 : Int) + valueAt ℓ last := by
      induction others generalizing b with
      | nil => rw [if_neg List.not_mem_nil, Int.mul_zero, Rat.intCast_zero, Rat.mul_zero, Rat.zero_add]
      | cons a t more =>
        have on (x) : isOn ℓ ((v :: a :: t) :: m) * x = isOn ℓ m * if ℓ v ∈ a :: t then x else 0 := by
          by_cases h : ℓ v ∈ a :: t <;>
            simp only [isOn, List.forall_mem_cons, List.headD_cons, List.tail_cons, h, true_and, false_and,
              if_true, if_false, Int.mul_zero, Int.zero_mul]
        refine (ih ..).trans ?_
        rw [more, on, add, move, Int.add_comm (G a - G b), ← Int.add_sub_assoc, Int.sub_sub,
          Int.add_sub_add_right]
    have member := picks v
    refine (congrArg _ (entry_eq ..)).trans ?_
    generalize L.getD v [0] = A at member
    cases A with
    | nil => cases member
    | cons first others =>
      have := move first others (G first)
      rw [if_pos member, if_pos member, Int.add_comm _ (G _), Int.add_sub_cancel] at this
      refine (ih _ m (steps others first)).trans ?_
      rw [telescope, add]
      exact congrArg (fun x => w * (isOn ℓ m * x : Int) + _) this

/-- F has a polynomial: `terms` writes w times it before some other terms. -/
class Linear (F : (Nat → Nat) → Rat) where
  terms : Labeling → Rat → Polynomial → Polynomial
  eq {L ℓ} (picks : Picks L ℓ) (w last) : valueAt ℓ (terms L w last) = w * F ℓ + valueAt ℓ last

instance (c : Rat) : Linear fun _ => c where
  terms _ w last := (w * c, []) :: last
  eq _ _ _ := congrArg (· + _) (Rat.mul_one _)

instance (chain g) : Linear fun ℓ => degree chain g ℓ where
  terms L w last := chain.rec last fun c _ => c.rec fun sign s => expand L (w * sign) s g []
  eq {L ℓ} picks w last := by
    rw [degree_eq]
    induction chain with
    | nil => exact (Rat.zero_add _).symm.trans (congrArg (· + _) (Rat.mul_zero w).symm)
    | cons c chain ih =>
      refine (expand_eq picks ..).trans ((congrArg _ ih).trans ?_)
      rw [show isOn ℓ [] = 1 from rfl, Int.one_mul, List.map_cons, List.sum_cons, Rat.intCast_add,
        Rat.intCast_mul, Rat.mul_add, Rat.add_assoc, Rat.mul_assoc]

instance (F G) [a : Linear F] [b : Linear G] : Linear fun ℓ => F ℓ + G ℓ where
  terms L w last := a.terms L w (b.terms L w last)
  eq picks w last := by rw [a.eq picks, b.eq picks, Rat.mul_add, Rat.add_assoc]

instance (F) [a : Linear F] : Linear fun ℓ => -F ℓ where
  terms L w := a.terms L (-w)
  eq picks w last := by rw [a.eq picks, Rat.neg_mul, Rat.mul_neg]

instance (F G) [a : Linear F] [b : Linear G] : Linear fun ℓ => F ℓ - G ℓ where
  terms L w last := a.terms L w (b.terms L (-w) last)
  eq picks w last := by
    rw [a.eq picks, b.eq picks, Rat.sub_eq_add_neg, Rat.mul_add, Rat.add_assoc, Rat.neg_mul, Rat.mul_neg]

instance (F) (c : Rat) [a : Linear F] : Linear fun ℓ => c * F ℓ where
  terms L w := a.terms L (w * c)
  eq picks w last := by rw [a.eq picks, Rat.mul_assoc]

instance (F) (c : Rat) [a : Linear F] : Linear fun ℓ => F ℓ / c where
  terms L w := a.terms L (w * c⁻¹)
  eq picks w last := by rw [a.eq picks, Rat.mul_assoc, Rat.mul_comm c⁻¹]; rfl

instance {α : Type} (l : List α) (F : α → (Nat → Nat) → Rat) [a : ∀ x, Linear (F x)] :
    Linear fun ℓ => ∑ x ∈ l, F x ℓ where
  terms L w last := l.rec last fun x _ => (a x).terms L w
  eq picks w last :=
    l.rec ((Rat.zero_add _).symm.trans (congrArg (· + _) (Rat.mul_zero w).symm)) fun x _ ih =>
      ((a x).eq picks ..).trans ((congrArg _ ih).trans (by rw [← Rat.add_assoc, ← Rat.mul_add]; rfl))

/-- The entries whose second part is b. -/
def copies {α β : Type} (hash : β → Nat) (same : β → β → Bool) (l : List (α × β)) (b : β) : List (α × β) :=
  keep (forced (hash b) (having (fun c => hash c.2) l)) fun c => same c.2 b

theorem copies_eq {α β : Type} [DecidableEq β] {hash same} {l : List (α × β)} {b}
    (h : ∀ a b, same a b = true ↔ a = b) : copies hash same l b = l.filter (·.2 = b) := by
  rw [copies, forced_eq, keep_having (fun c : α × β => hash c.2) fun _ yes => congrArg hash ((h ..).mp yes)]
  exact (filter_iff fun _ => h ..).symm

def isConstant (p : Polynomial) (modulus : Rat) : Bool :=
  every p <| Prod.rec fun _ m => m.rec true fun _ _ _ =>
    spelled (fun t next => t.rec fun c _ => next c) (copies (hashOf (hashOf id)) (alike (alike Nat.beq)) p m)
      fun cs => decide (Congruent cs.sum 0 modulus)

theorem of_isConstant {p modulus} (h : isConstant p modulus) (ℓ ℓ') :
    Congruent (valueAt ℓ p) (valueAt ℓ' p) modulus := by
  have group (t) (member : t ∈ p) (varies : t.2 ≠ []) :
      ∃ k : Int, ∑ u ∈ p.filter (·.2 = t.2), u.1 = k * modulus := by
    obtain ⟨c, _ | ⟨x, m⟩⟩ := t
    · exact absurd rfl varies
    have := every_iff.mp h _ member
    dsimp only at this
    rw [spelled_by, copies_eq fun _ _ => alike_iff fun _ _ => alike_iff fun _ _ => Nat.beq_eq.to_iff] at this
    exact (of_decide_eq_true this).imp fun _ h => h.trans (Rat.zero_add _)
  have split (ℓ m) (p : Polynomial) :
      valueAt ℓ p = (∑ u ∈ p.filter (·.2 = m), u.1) * isOn ℓ m + valueAt ℓ (p.filter (·.2 ≠ m)) := by
    induction p with
    | nil => exact ((Rat.add_zero _).trans (Rat.zero_mul _)).symm
    | cons t p ih =>
      refine (congrArg (_ + ·) ih).trans ?_
      by_cases same : t.2 = m
      · rw [List.filter_cons_of_pos (by exact decide_eq_true same),
          List.filter_cons_of_neg (by exact fun h => of_decide_eq_true h same),
          List.map_cons, List.sum_cons, Rat.add_mul, Rat.add_assoc, ← same]
      · rw [List.filter_cons_of_neg (by exact mt of_decide_eq_true same),
          List.filter_cons_of_pos (by exact decide_eq_true same), Rat.add_left_comm]; rfl
  have regroup (a b rest k j m : Rat) :
      j * m * a + (rest + k * m) = j * m * b + rest + (k + j * (a - b)) * m := by
    rw [Rat.add_mul, Rat.mul_assoc j (a - b), Rat.mul_comm (a - b), ← Rat.mul_assoc,
      ← Rat.add_assoc _ (k * m), Rat.add_assoc _ rest, Rat.add_comm _ (j * m * (a - b)),
      ← Rat.add_assoc (j * m * (a - b)), ← Rat.mul_add, Rat.sub_add_cancel]
  clear h
  induction length : p.length using Nat.strongRecOn generalizing p with | _ n ih
  cases p with
  | nil => exact ⟨0, ((Rat.zero_add _).trans (Rat.zero_mul _)).symm⟩
  | cons t rest =>
    obtain ⟨k, others⟩ := ih _ (length ▸ List.length_filter_lt_length_iff_exists.mpr
        ⟨t, .head _, by exact (of_decide_eq_true · rfl)⟩)
      (p := (t :: rest).filter (·.2 ≠ t.2)) (fun u member varies => by
        obtain ⟨member, other⟩ := List.mem_filter.mp member
        rw [filter_wider fun a same => by rwa [of_decide_eq_true same]]
        exact group u member varies) rfl
    rw [split ℓ t.2, split ℓ' t.2 (t :: rest), others]
    by_cases constant : t.2 = []
    · exact ⟨k, by rw [constant, Rat.add_assoc]; rfl⟩
    · obtain ⟨j, sum⟩ := group t (.head _) constant
      refine ⟨k + j * (isOn ℓ t.2 - isOn ℓ' t.2), ?_⟩
      rw [sum, Rat.intCast_add, Rat.intCast_mul, Rat.intCast_sub]
      exact regroup ..

/-- `check` shows that P is the same for all the induced labelings. -/
class Steady (P : (Nat → Nat) → Prop) where
  check : Labeling → Bool
  same {L ℓ ℓ'} : check L → Picks L ℓ → Picks L ℓ' → (P ℓ ↔ P ℓ')

@[instance_reducible] def Steady.of (F G : (Nat → Nat) → Rat) [a : Linear fun ℓ => F ℓ - G ℓ]
    (R : Rat → Rat → Prop) (modulus : Rat)
    (respects : ∀ x y x' y', Congruent (x - y) (x' - y') modulus → R x' y' → R x y) :
    Steady fun ℓ => R (F ℓ) (G ℓ) where
  check L := isConstant (a.terms L 1 []) modulus
  same {L} := by
    have {ℓ ℓ'} (h : isConstant (a.terms L 1 []) modulus) (p : Picks L ℓ) (p' : Picks L ℓ') :
        R (F ℓ') (G ℓ') → R (F ℓ) (G ℓ) := by
      have := of_isConstant h ℓ ℓ'
      rw [a.eq p, a.eq p', Rat.one_mul, Rat.one_mul] at this
      exact respects _ _ _ _ (Rat.add_zero (F ℓ - _) ▸ Rat.add_zero (F ℓ' - _) ▸ this)
    exact fun {_ _} h p p' => ⟨this h p' p, this h p p'⟩

/-- A relation that survives adding to both sides depends only on their difference. -/
theorem by_difference {R : Rat → Rat → Prop} (shift : ∀ {a b c}, R (a + c) (b + c) ↔ R a b) (x y x' y' : Rat)
    (h : Congruent (x - y) (x' - y') 0) : R x' y' → R x y := by
  obtain ⟨_, h⟩ := h
  have gap (a b) : R a b ↔ R (a - b) 0 := by
    rw [← shift (a := a - b) (c := b), Rat.sub_add_cancel, Rat.zero_add]
  rw [gap x, gap x', h, Rat.mul_zero, Rat.add_zero]
  exact id

instance (F G) [Linear F] [Linear G] : Steady fun ℓ => F ℓ = G ℓ :=
  .of F G (· = ·) 0 (by_difference ⟨Rat.add_right_cancel _, congrArg (· + _)⟩)

instance (F G) [Linear F] [Linear G] : Steady fun ℓ => F ℓ ≤ G ℓ :=
  .of F G (· ≤ ·) 0 (by_difference Rat.add_le_add_right)

instance (F G) [Linear F] [Linear G] : Steady fun ℓ => F ℓ < G ℓ :=
  .of F G (· < ·) 0 (by_difference Rat.add_lt_add_right)

instance (F G m) [Linear F] [Linear G] : Steady fun ℓ => Congruent (F ℓ) (G ℓ) m :=
  .of F G (Congruent · · m) m fun x y _ y' gap before => by
    obtain ⟨j, gap⟩ := gap
    obtain ⟨k, rfl⟩ := before
    rw [Rat.add_comm y', Rat.add_sub_cancel, ← Rat.add_mul, ← Rat.intCast_add] at gap
    exact ⟨k + j, by rw [← gap, Rat.add_comm, Rat.sub_add_cancel]⟩

instance (P : Prop) : Steady fun _ => P := ⟨fun _ => true, fun _ _ _ => .rfl⟩

instance steadyNot (P) [a : Steady P] : Steady fun ℓ => ¬ P ℓ :=
  ⟨a.check, fun h p p' => not_congr (a.same h p p')⟩

@[instance_reducible] def Steady.both (P Q) [a : Steady P] [b : Steady Q] (join : Prop → Prop → Prop) :
    Steady fun ℓ => join (P ℓ) (Q ℓ) where
  check L := a.check L && b.check L
  same h p p' := by
    rw [Bool.and_eq_true] at h
    rw [propext (a.same h.1 p p'), propext (b.same h.2 p p')]

instance (P Q) [Steady P] [Steady Q] : Steady fun ℓ => P ℓ ∧ Q ℓ := .both P Q And

instance (P Q) [Steady P] [Steady Q] : Steady fun ℓ => P ℓ ∨ Q ℓ := .both P Q Or

instance (P Q) [Steady P] [Steady Q] : Steady fun ℓ => P ℓ → Q ℓ := .both P Q (· → ·)

def firstLabel (L : Labeling) (v : Nat) : Nat := (nth L v [0]).headD 0

theorem every_induced {L P} [a : Steady P] (h : a.check L ∧ P (firstLabel L)) : ∀ ℓ ∈ induced L, P ℓ := by
  refine fun ℓ member => (a.same h.1 (picks_of_mem member) fun v => ?_).mpr h.2
  have := picks_of_mem member v
  rw [firstLabel, ← nth_eq]
  generalize L.getD v [0] = A at this
  cases this <;> exact .head _

theorem no_induced {L P} [a : Steady P] (h : a.check L ∧ ¬ P (firstLabel L)) : ¬ ∃ ℓ ∈ induced L, P ℓ :=
  fun ⟨ℓ, member, yes⟩ => every_induced (a := steadyNot P) h ℓ member yes
