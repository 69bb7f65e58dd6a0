/-! ## Sums over lists, and whole numbers -/

namespace Proof
variable {α β : Type}

theorem mem_upTo {n j : Nat} : j ∈ upTo n ↔ 1 ≤ j ∧ j ≤ n := by
  rw [upTo, List.mem_range'_1]; omega

@[simp] theorem length_upTo (n : Nat) : (upTo n).length = n := List.length_range'

theorem nodup_upTo (n : Nat) : (upTo n).Nodup := List.nodup_range'

theorem upTo_succ (n : Nat) : upTo (n + 1) = upTo n ++ [n + 1] := by
  rw [upTo, List.range'_1_concat, Nat.add_comm]; rfl

theorem upTo_ne_nil {n : Nat} (h : 1 ≤ n) : upTo n ≠ [] :=
  List.ne_nil_of_mem (mem_upTo.mpr ⟨Nat.le_refl 1, h⟩)

theorem forall_concat {P : β → Prop} {l : List α} {m : α → β} {q : β} (each : ∀ a ∈ l, P (m a)) (last : P q) :
    ∀ x ∈ l.map m ++ [q], P x :=
  List.forall_mem_append.mpr ⟨List.forall_mem_map.mpr each, List.forall_mem_singleton.mpr last⟩

theorem exists_perm_append {l m : List α} (nodup : l.Nodup) (subset : ∀ a ∈ l, a ∈ m) :
    ∃ rest, m.Perm (l ++ rest) := by
  induction l with
  | nil => exact ⟨m, .rfl⟩
  | cons a l ih =>
    obtain ⟨fresh, nodup⟩ := List.nodup_cons.mp nodup
    obtain ⟨rest, perm⟩ := ih nodup fun b h => subset b (.tail _ h)
    have : a ∈ rest := by simpa [fresh] using perm.subset (subset a (.head _))
    obtain ⟨p, q, rfl⟩ := List.append_of_mem this
    exact ⟨p ++ q, perm.trans ((List.perm_middle.append_left l).trans List.perm_middle)⟩

/-- The pigeonhole principle. -/
theorem perm_of_subset {l m : List α} (nodup : l.Nodup) (subset : ∀ a ∈ l, a ∈ m)
    (long : m.length ≤ l.length) : l.Perm m := by
  obtain ⟨rest, perm⟩ := exists_perm_append nodup subset
  have : rest = [] := List.eq_nil_of_length_eq_zero (by have := perm.length_eq; simp at this; omega)
  simpa [this] using perm.symm

theorem sum_congr {l : List α} {g h : α → Rat} (same : ∀ a ∈ l, g a = h a) :
    ∑ a ∈ l, g a = ∑ a ∈ l, h a := congrArg _ (List.map_congr_left same)

theorem sum_const (l : List α) (c : Rat) : ∑ _ ∈ l, c = l.length * c := by
  induction l <;> simp <;> grind

theorem sum_zero {l : List α} {g : α → Rat} (zero : ∀ a ∈ l, g a = 0) : ∑ a ∈ l, g a = 0 := by
  rw [sum_congr zero, sum_const, Rat.mul_zero]

theorem mul_sum (l : List α) (g : α → Rat) (c : Rat) : c * ∑ a ∈ l, g a = ∑ a ∈ l, c * g a := by
  induction l <;> simp <;> grind

theorem sum_add (l : List α) (g h : α → Rat) :
    ∑ a ∈ l, (g a + h a) = ∑ a ∈ l, g a + ∑ a ∈ l, h a := by
  induction l <;> simp <;> grind

theorem sum_comm (l : List α) (m : List β) (g : α → β → Rat) :
    ∑ a ∈ l, ∑ b ∈ m, g a b = ∑ b ∈ m, ∑ a ∈ l, g a b := by
  induction l <;> simp [sum_const, sum_add, *]

theorem sum_map (l : List α) (m : α → β) (g : β → Rat) : ∑ b ∈ l.map m, g b = ∑ a ∈ l, g (m a) := by
  rw [List.map_map]; rfl

theorem sum_flatMap (l : List α) (m : α → List β) (g : β → Rat) :
    ∑ b ∈ l.flatMap m, g b = ∑ a ∈ l, ∑ b ∈ m a, g b := by
  induction l <;> simp [*]

theorem sum_filter (l : List α) (p : α → Bool) (g : α → Rat) :
    ∑ a ∈ l.filter p, g a = ∑ a ∈ l, if p a then g a else 0 := by
  induction l with
  | nil => rfl
  | cons a l ih => cases h : p a <;> simp [h, ih, Rat.zero_add]

theorem sum_perm {l m : List α} (perm : l.Perm m) (g : α → Rat) : ∑ a ∈ l, g a = ∑ a ∈ m, g a := by
  induction perm <;> simp [*, Rat.add_left_comm]

theorem sum_single {l : List α} {g : α → Rat} {a : α} (nodup : l.Nodup) (member : a ∈ l)
    (others : ∀ b ∈ l, b ≠ a → g b = 0) : ∑ b ∈ l, g b = g a := by
  obtain ⟨p, q, rfl⟩ := List.append_of_mem member
  have fresh := (List.nodup_cons.mp (List.perm_middle.nodup nodup)).1
  rw [sum_perm List.perm_middle, List.map_cons, List.sum_cons, sum_zero, Rat.add_zero]
  exact fun b h => others b (List.perm_middle.symm.subset (.tail _ h)) fun same => fresh (same ▸ h)

theorem sum_le {l : List α} {g h : α → Rat} (each : ∀ a ∈ l, g a ≤ h a) :
    ∑ a ∈ l, g a ≤ ∑ a ∈ l, h a := by
  induction l with
  | nil => exact Rat.le_refl
  | cons a l ih =>
    have := each a (.head _); have := ih fun b h => each b (.tail _ h)
    simp only [List.map_cons, List.sum_cons]; grind

theorem sum_pos {l : List α} {g : α → Rat} (nonempty : l ≠ []) (positive : ∀ a ∈ l, 0 < g a) :
    0 < ∑ a ∈ l, g a := by
  induction l with
  | nil => contradiction
  | cons a l ih => cases l <;> simp_all <;> grind

theorem cast_sum (l : List α) (g : α → Int) : ((∑ a ∈ l, g a : Int) : Rat) = ∑ a ∈ l, (g a : Rat) := by
  induction l <;> simp [*]

def Whole (x : Rat) : Prop := ∃ k : Int, x = k

theorem Whole.add {x y : Rat} : Whole x → Whole y → Whole (x + y)
  | ⟨a, ha⟩, ⟨b, hb⟩ => ⟨a + b, by simp [ha, hb]⟩

theorem Whole.mul {x y : Rat} : Whole x → Whole y → Whole (x * y)
  | ⟨a, ha⟩, ⟨b, hb⟩ => ⟨a * b, by simp [ha, hb]⟩

theorem Whole.sum {l : List α} {g : α → Rat} (each : ∀ a ∈ l, Whole (g a)) : Whole (∑ a ∈ l, g a) := by
  induction l with
  | nil => exact ⟨0, rfl⟩
  | cons a l ih => exact (each a (.head _)).add (ih fun b h => each b (.tail _ h))

theorem congruent_sum {l : List α} {g h : α → Rat} {m : Rat} (each : ∀ a ∈ l, Congruent (g a) (h a) m) :
    Congruent (∑ a ∈ l, g a) (∑ a ∈ l, h a) m := by
  induction l with
  | nil => exact ⟨0, by simp [Rat.add_zero]⟩
  | cons a l ih =>
    obtain ⟨i, hi⟩ := each a (.head _)
    obtain ⟨j, hj⟩ := ih fun b h => each b (.tail _ h)
    exact ⟨i + j, by simp only [List.map_cons, List.sum_cons, hi, hj, Rat.intCast_add]; grind⟩

/-- If a sum is not a multiple of m, then neither is one of its terms. -/
theorem exists_not_multiple {l : List α} {g : α → Rat} {N m : Nat}
    (total : Congruent (∑ a ∈ l, g a) N m) (h : ¬ m ∣ N) : ∃ a ∈ l, ¬ Congruent (g a) 0 m := by
  refine Classical.byContradiction fun none => h ?_
  obtain ⟨i, hi⟩ := total
  obtain ⟨j, hj⟩ := congruent_sum (l := l) (g := g) (h := fun _ => 0) (m := m) (by simpa using none)
  rw [sum_const] at hj
  refine Int.natCast_dvd_natCast.mp ⟨j - i, Rat.intCast_inj.mp ?_⟩
  simp only [Rat.intCast_mul, Rat.intCast_sub, Rat.intCast_natCast]; grind

end Proof
