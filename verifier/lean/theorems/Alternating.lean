/-! ## Alternating functions of lists

One alternating sum, `expand`, gives both the determinant and the boundary of a simplex. -/

namespace Proof
variable {α β : Type}

/-- Swapping two neighbours flips the sign. -/
def Alternating (g : List α → Rat) : Prop := ∀ p a b q, g (p ++ a :: b :: q) = -g (p ++ b :: a :: q)

theorem Alternating.cons {g : List α → Rat} (h : Alternating g) (a : α) :
    Alternating fun l => g (a :: l) := fun p => h (a :: p)

theorem Alternating.map {g : List β → Rat} (h : Alternating g) (m : α → β) :
    Alternating fun l => g (l.map m) := fun p a b q => by
  simpa using h (p.map m) (m a) (m b) (q.map m)

theorem Alternating.append {g : List α → Rat} (h : Alternating g) (r : List α) :
    Alternating fun l => g (l ++ r) := fun p a b q => by simpa using h p a b (q ++ r)

/-- A permutation has one sign for all alternating functions. -/
theorem exists_sign {l m : List α} (perm : l.Perm m) :
    ∃ ε : Rat, (ε = 1 ∨ ε = -1) ∧ ∀ g, Alternating g → g l = ε * g m := by
  induction perm with
  | nil => exact ⟨1, .inl rfl, by simp⟩
  | cons a _ ih => exact ih.imp fun ε h => ⟨h.1, fun g alt => h.2 _ (alt.cons a)⟩
  | swap a b l => exact ⟨-1, .inr rfl, fun g alt => by simpa [Rat.neg_mul] using alt [] b a l⟩
  | trans _ _ first second =>
    obtain ⟨ε, hε, first⟩ := first
    obtain ⟨η, hη, second⟩ := second
    exact ⟨ε * η, by grind, fun g alt => by rw [first g alt, second g alt, Rat.mul_assoc]⟩

theorem Alternating.move {g : List α → Rat} (h : Alternating g) (p : List α) (a : α) (q : List α) :
    g (p ++ a :: q) = (-1) ^ p.length * g (a :: (p ++ q)) := by
  induction p generalizing g with
  | nil => simp
  | cons b p ih =>
    have := ih (h.cons b)
    have := h [] b a (p ++ q)
    simp only [List.cons_append, List.nil_append, List.length_cons, Rat.pow_succ] at *
    grind

theorem Alternating.repeated {g : List α → Rat} (h : Alternating g) {l : List α} (twice : ¬ l.Nodup) :
    g l = 0 := by
  induction l generalizing g with
  | nil => simp at twice
  | cons a l ih =>
    by_cases member : a ∈ l
    · obtain ⟨p, q, rfl⟩ := List.append_of_mem member
      have zero : g (a :: a :: (p ++ q)) = 0 := by have := h [] a a (p ++ q); grind
      rw [(h.cons a).move, zero, Rat.mul_zero]
    · exact ih (h.cons a) (by simpa [member] using twice)

theorem sign_squared (m : Nat) : (-1 : Rat) ^ m * (-1) ^ m = 1 := by
  induction m with
  | zero => simp
  | succ m ih => rw [Rat.pow_succ]; grind

/-- The sum, with alternating signs, of `g entry others` over the entries of a list. -/
def expand (g : α → List α → Rat) : List α → Rat
  | [] => 0
  | a :: l => g a l - expand (fun b r => g b (a :: r)) l

theorem expand_congr {g h : α → List α → Rat} {l : List α}
    (same : ∀ a r, (a :: r).Perm l → g a r = h a r) : expand g l = expand h l := by
  induction l generalizing g h with
  | nil => rfl
  | cons a l ih =>
    rw [expand, expand, same a l .rfl, ih fun b r perm => same b _ (.trans (.swap ..) (perm.cons a))]

theorem expand_mul (c : Rat) (g : α → List α → Rat) (l : List α) :
    expand (fun a r => c * g a r) l = c * expand g l := by
  induction l generalizing g <;> simp only [expand, *] <;> grind

theorem expand_add (g h : α → List α → Rat) (l : List α) :
    expand (fun a r => g a r + h a r) l = expand g l + expand h l := by
  induction l generalizing g h <;> simp only [expand, *] <;> grind

theorem expand_sub (g h : α → List α → Rat) (l : List α) :
    expand (fun a r => g a r - h a r) l = expand g l - expand h l := by
  induction l generalizing g h <;> simp only [expand, *] <;> grind

theorem expand_zero {g : α → List α → Rat} {l : List α} (zero : ∀ a r, (a :: r).Perm l → g a r = 0) :
    expand g l = 0 := by
  rw [expand_congr (h := fun a r => 0 * g a r) (by simpa using zero), expand_mul, Rat.zero_mul]

theorem expand_sum (m : List β) (g : β → α → List α → Rat) (l : List α) :
    expand (fun a r => ∑ b ∈ m, g b a r) l = ∑ b ∈ m, expand (g b) l := by
  induction m with
  | nil => exact expand_zero fun _ _ _ => rfl
  | cons b m ih => simp only [List.map_cons, List.sum_cons, expand_add, ih]

theorem expand_map (m : α → β) (g : β → List β → Rat) (l : List α) :
    expand g (l.map m) = expand (fun a r => g (m a) (r.map m)) l := by
  induction l generalizing g <;> simp [expand, *]

theorem expand_concat (g : α → List α → Rat) (l : List α) (z : α) :
    expand g (l ++ [z]) = expand (fun a r => g a (r ++ [z])) l + (-1) ^ l.length * g z l := by
  induction l generalizing g <;> simp [expand, Rat.pow_succ, *] <;> grind

theorem expand_comm (g : α → List α → β → List β → Rat) (l : List α) (m : List β) :
    expand (fun a r => expand (g a r) m) l = expand (fun b s => expand (fun a r => g a r b s) l) m := by
  induction l generalizing g with
  | nil => exact (expand_zero fun _ _ _ => rfl).symm
  | cons a l ih => simp only [expand, expand_sub, ih]

/-- Taking out two entries in the other order flips the sign. -/
theorem expand_twice (g : α → α → List α → Rat) (l : List α) :
    expand (fun a r => expand (g a) r) l = -expand (fun a r => expand (fun b => g b a) r) l := by
  induction l generalizing g with
  | nil => rfl
  | cons a l ih =>
    have := ih fun b c r => g b c (a :: r)
    simp only [expand, expand_sub]; grind

theorem expand_alternating {g : α → List α → Rat} (h : ∀ a, Alternating (g a)) :
    Alternating (expand g) := by
  intro p a b q
  induction p generalizing g with
  | nil =>
    have := expand_mul (-1) (fun c r => g c (b :: a :: r)) q
    have swapped (c r) : -1 * g c (b :: a :: r) = g c (a :: b :: r) := by have := h c [] a b r; grind
    simp only [swapped, List.nil_append, expand] at this ⊢; grind
  | cons c p ih =>
    have := ih fun d => (h d).cons c
    have := h c p a b q
    simp only [List.cons_append, expand]; grind

end Proof
