/-! ## The limit: a filter, which stands for a subsequence, along which every cut converges -/

namespace Proof.Cakes
open Classical RealLine
variable {R : Type} [RealLine R] {n p k : Nat}

theorem ofRat_lt {a b : Rat} : (ofRat a : R) < ofRat b ↔ a < b := by
  rw [← Std.not_le, ofRat_le, Rat.not_le]

theorem room (x : R) (inside : ofRat 0 ≤ x ∧ x ≤ ofRat 1) : ofRat (-1) < x ∧ x < ofRat 2 :=
  ⟨Std.lt_of_lt_of_le (ofRat_lt.mpr (by decide)) inside.1,
    Std.lt_of_le_of_lt inside.2 (ofRat_lt.mpr (by decide))⟩

theorem partition_inside {c : Nat → R} (hc : IsPartition n c) (i : Nat) : ofRat 0 ≤ c i ∧ c i ≤ ofRat 1 :=
  show 0 ≤ c i ∧ c i ≤ 1 from
    ⟨hc.first ▸ partition_mono hc i.zero_le,
      hc.last _ (n.le_add_right i) ▸ partition_mono hc (i.le_add_left n)⟩

theorem partition_ofRat {c : Nat → Rat} (hc : IsPartition n c) : IsPartition n fun i => (ofRat (c i) : R) :=
  ⟨congrArg _ hc.first, fun i => (ofRat_le ..).mpr (hc.rising i), fun i hi => congrArg _ (hc.last i hi)⟩

theorem selective_ofRat {prefers : Preference R} (selective : Selective n prefers) :
    Selective n fun (c : Nat → Rat) => prefers fun i => ofRat (c i) :=
  ⟨fun _ hc => selective.nonempty _ (partition_ofRat hc),
    fun _ hc k hk empty => selective.consistent _ (partition_ofRat hc) k hk (congrArg _ empty)⟩

/-- A way for ε to go to 0. -/
structure Filter where
  eventually : (Rat → Prop) → Prop
  small : ∀ δ, 0 < δ → eventually fun ε => 0 < ε ∧ ε ≤ δ
  both : ∀ {P Q S : Rat → Prop}, eventually P → eventually Q → (∀ ε, P ε → Q ε → S ε) → eventually S
  some : ∀ {P}, eventually P → ∃ ε, P ε

def Filter.toZero : Filter where
  eventually P := ∃ δ, 0 < δ ∧ ∀ ε, 0 < ε → ε ≤ δ → P ε
  small δ positive := ⟨δ, positive, fun _ => And.intro⟩
  both := fun ⟨a, _, _⟩ ⟨b, _, _⟩ _ => ⟨min a b, by grind⟩
  some := fun ⟨δ, positive, h⟩ => ⟨δ, h δ positive Rat.le_refl⟩

theorem Filter.always (F : Filter) {P : Rat → Prop} (h : ∀ ε, P ε) : F.eventually P :=
  F.both (F.small 1 rfl) (F.small 1 rfl) fun ε _ _ => h ε

theorem Filter.all (F : Filter) {l : List Nat} {P : Nat → Rat → Prop} (each : ∀ i ∈ l, F.eventually (P i)) :
    F.eventually fun ε => ∀ i ∈ l, P i ε := by
  induction l with
  | nil => exact F.always (by simp)
  | cons i l ih =>
    exact F.both (each i (.head _)) (ih fun j h => each j (.tail _ h)) fun _ a b =>
      List.forall_mem_cons.mpr ⟨a, b⟩

def Tends (F : Filter) (g : Rat → R) (x : R) : Prop :=
  (∀ low, low < x → F.eventually (low < g ·)) ∧ ∀ high, x < high → F.eventually (g · < high)

/-- Bolzano and Weierstrass: a bounded g tends to its limit superior, along a finer filter. -/
theorem exists_limit (F : Filter) {g : Rat → R} (bounded : ∀ ε, ofRat 0 ≤ g ε ∧ g ε ≤ ofRat 1) :
    ∃ G x, (∀ P, F.eventually P → G.eventually P) ∧ Tends G g x := by
  let often (y : R) := ¬ F.eventually (g · < y)
  have zero : often (ofRat 0) := fun h => have ⟨ε, h⟩ := F.some h; Std.not_le.mpr h (bounded ε).1
  have one (y) (h : often y) : y ≤ ofRat 1 :=
    Std.not_lt.mp fun over => h (F.always fun ε => Std.lt_of_le_of_lt (bounded ε).2 over)
  obtain ⟨x, least⟩ := complete often ⟨_, zero⟩ ⟨_, one⟩
  have upper := (least x).mp (Std.le_refl x)
  have ⟨left, right⟩ := room x ⟨upper _ zero, (least _).mpr one⟩
  have above (high) (h : x < high) : F.eventually (g · < high) :=
    byContradiction fun often => Std.not_le.mpr h (upper _ often)
  let near (P : Rat → Prop) := ∃ low, low < x ∧ F.eventually fun ε => low < g ε → P ε
  have finer (P) (h : F.eventually P) : near P := ⟨_, left, F.both h h fun _ h _ _ => h⟩
  refine ⟨⟨near, fun δ h => finer _ (F.small δ h), ?_, ?_⟩, x, finer,
    fun low h => ⟨low, h, F.always fun _ => id⟩, fun high h => finer _ (above high h)⟩
  · intro P Q S ⟨a, ha, hP⟩ ⟨b, hb, hQ⟩ joint
    rcases Std.le_total (a := a) (b := b) with le | le
    · exact ⟨b, hb, F.both hP hQ fun ε hP hQ h => joint ε (hP (Std.lt_of_le_of_lt le h)) (hQ h)⟩
    · exact ⟨a, ha, F.both hP hQ fun ε hP hQ h => joint ε (hP h) (hQ (Std.lt_of_le_of_lt le h))⟩
  · intro P ⟨low, below, hP⟩
    refine byContradiction fun none => Std.not_le.mpr below <| (least low).mpr fun y often => Std.not_lt.mp
      fun over => often (F.both hP hP fun ε hP _ => ?_)
    exact Std.lt_of_le_of_lt (Std.not_lt.mp fun h => none ⟨ε, hP h⟩) over

theorem exists_limits {g : Nat → Rat → R} (bounded : ∀ i ε, ofRat 0 ≤ g i ε ∧ g i ε ≤ ofRat 1) (m : Nat) :
    ∃ (F : Filter) (x : Nat → R), ∀ i < m, Tends F (g i) (x i) := by
  induction m with
  | zero => exact ⟨.toZero, fun _ => 0, nofun⟩
  | succ m ih =>
    obtain ⟨F, x, tends⟩ := ih
    obtain ⟨G, y, finer, last⟩ := exists_limit F (bounded m)
    refine ⟨G, fun i => if i = m then y else x i, fun i hi => ?_⟩
    dsimp only; split
    · exact ‹i = m› ▸ last
    · exact (tends i (by omega)).imp (fun h _ lt => finer _ (h _ lt)) fun h _ lt => finer _ (h _ lt)

theorem Tends.le {F g h} {x y : R} (hx : Tends F g x) (hy : Tends F h y) (le : ∀ ε, g ε ≤ h ε) : x ≤ y :=
  Std.not_lt.mp fun lt =>
    have ⟨_, left, right⟩ := dense y x lt
    have ⟨ε, over⟩ := F.some (F.both (hy.2 _ left) (hx.1 _ right) fun _ => Std.lt_trans)
    Std.not_le.mpr over (le ε)

theorem Tends.eq {F g} {x y : R} (hx : Tends F g x) (constant : ∀ ε, g ε = y) : x = y :=
  have hy : Tends F g y := by constructor <;> exact fun _ h => F.always fun ε => constant ε ▸ h
  Std.le_antisymm (hx.le hy fun _ => Std.le_refl _) (hy.le hx fun _ => Std.le_refl _)

theorem Tends.near {F} {g : Rat → Rat} {x low high : R} (tends : Tends F (fun ε => ofRat (g ε)) x)
    (inside : low < x ∧ x < high) :
    F.eventually fun ε => ∀ y, (y - g ε).abs ≤ ε → low < ofRat y ∧ ofRat y < high := by
  obtain ⟨a, la, ax⟩ := dense _ _ inside.1; obtain ⟨b, ab, bx⟩ := dense _ _ ax
  obtain ⟨d, xd, dh⟩ := dense _ _ inside.2; obtain ⟨c, xc, cd⟩ := dense _ _ xd
  rw [ofRat_lt] at ab cd
  refine F.both (F.both (tends.1 _ bx) (tends.2 _ xc) fun _ => And.intro)
    (F.small (min (b - a) (d - c)) (by grind)) fun ε close small y near => ?_
  simp only [ofRat_lt, abs_le] at close near
  have : a < y ∧ y < d := by grind
  exact ⟨Std.lt_trans la (ofRat_lt.mpr this.1), Std.lt_trans (ofRat_lt.mpr this.2) dh⟩

theorem exists_envy_free_division {prefers : Nat → Preference R} (prime : IsPrime p) (hk : 1 ≤ k)
    (power : n = p ^ k) (selective : ∀ a ∈ upTo n, Selective n (prefers a))
    (continuous : ∀ a ∈ upTo n, Continuous n (prefers a)) : HasEnvyFreeDivision n prefers := by
  have within (ε : Rat) := exists_division_within (δ := if 0 < ε then ε else 1) prime hk power
    (fun a ha => selective_ofRat (selective a ha)) (by split <;> trivial)
  obtain ⟨c, within⟩ := Classical.skolem.mp within
  have hc (ε) : IsPartition n fun i => (ofRat (c ε i) : R) := have ⟨_, h, _⟩ := within ε; partition_ofRat h
  obtain ⟨F, x, tends⟩ : ∃ (F : Filter) (x : Nat → R), ∀ i, Tends F (fun ε => ofRat (c ε i)) (x i) := by
    obtain ⟨F, x, tends⟩ := exists_limits (fun i ε => partition_inside (hc ε) i) (n + 1)
    refine ⟨F, fun i => x (min i n), fun i => ?_⟩
    rcases Nat.le_total i n with h | h
    · simpa [h] using tends i (by omega)
    · simpa [h, fun ε => (hc ε).last i h, fun ε => (hc ε).last n n.le_refl] using tends n (by omega)
  have hx : IsPartition n x := ⟨(tends 0).eq fun ε => (hc ε).first,
    fun i => (tends i).le (tends _) fun ε => (hc ε).rising i,
    fun i hi => (tends i).eq fun ε => (hc ε).last i hi⟩
  -- In the end, a piece that is preferred near c is preferred at x.
  have settled (a) (ha : a ∈ upTo n) (j) (hj : j ∈ upTo n) : F.eventually fun ε => ∀ d, IsPartition n d →
      (∀ i, (d i - c ε i).abs ≤ ε) → prefers a (fun i => ofRat (d i)) j → prefers a x j := by
    refine byContradiction fun never => never (F.always fun _ _ _ _ _ => ?_)
    refine continuous a ha x hx j hj fun low high inside => byContradiction fun none => never ?_
    have box := F.all fun i hi => (tends i).near (inside i hi)
    exact F.both box box fun ε box _ d hd near h =>
      (none ⟨_, partition_ofRat hd, fun i hi => box i hi _ (near i), h⟩).elim
  obtain ⟨ε, ⟨positive, _⟩, settled⟩ :=
    F.some (F.both (F.small 1 rfl) (F.all fun a ha => F.all (settled a ha)) fun _ => And.intro)
  obtain ⟨owner, _, one, near⟩ := within ε
  refine ⟨x, owner, hx, one, fun j hj => ?_⟩
  obtain ⟨d, hd, close, h⟩ := near j hj
  exact settled _ (one.subset (List.mem_map_of_mem hj)) j hj d hd (by simpa [positive] using close) h

end Proof.Cakes
