/-! ## Hopf's trace formula, for any chains that fit together as the faces of the simplex do -/

namespace Proof
variable {α β : Type}

/-- The sum of g over the faces of a list, with alternating signs. -/
abbrev δ (g : List α → Rat) : List α → Rat := expand fun _ => g

theorem δ_δ (g : List α → Rat) : δ (δ g) = fun _ => 0 :=
  funext fun s => by have := expand_twice (fun _ _ => g) s; grind

/-- A chain is known by what it sums each function to. This says that c is a chain, with whole
coefficients, of simplices that have the property S. -/
inductive IsChain (S : List α → Prop) : ((List α → Rat) → Rat) → Prop
  | zero : IsChain S fun _ => 0
  | simplex {s} : S s → IsChain S fun g => g s
  | sub {c d} : IsChain S c → IsChain S d → IsChain S fun g => c g - d g

namespace IsChain
variable {S : List α → Prop} {c : (List α → Rat) → Rat} {g h : List α → Rat}

theorem congr (chain : IsChain S c) (same : ∀ s, S s → g s = h s) : c g = c h := by
  induction chain <;> simp only [*]

theorem vanishes (chain : IsChain S c) (zero : ∀ s, S s → g s = 0) : c g = 0 := by
  induction chain <;> simp only [*, Rat.sub_self]

theorem map_sub (chain : IsChain S c) (g h : List α → Rat) : c (fun s => g s - h s) = c g - c h := by
  induction chain <;> grind

theorem map_mul (chain : IsChain S c) (a : Rat) (g : List α → Rat) : c (fun s => a * g s) = a * c g := by
  induction chain <;> grind

theorem map_sum (chain : IsChain S c) (l : List β) (g : β → List α → Rat) :
    c (fun s => ∑ b ∈ l, g b s) = ∑ b ∈ l, c (g b) := by
  induction l with
  | nil => exact chain.vanishes fun _ _ => rfl
  | cons b l ih =>
    have := chain.map_sub (fun s => g b s + ∑ b ∈ l, g b s) fun s => ∑ b ∈ l, g b s
    simp only [Rat.add_sub_cancel, List.map_cons, List.sum_cons] at this ⊢; grind

theorem whole (chain : IsChain S c) (each : ∀ s, S s → Whole (g s)) : Whole (c g) := by
  induction chain with
  | zero => exact ⟨0, rfl⟩
  | simplex h => exact each _ h
  | sub _ _ a b => obtain ⟨⟨a, ha⟩, b, hb⟩ := And.intro a b; exact ⟨a - b, by simp [ha, hb]⟩

/-- Put a chain in the place of each simplex. -/
theorem bind {S' : List β → Prop} {D : (List β → Rat) → List α → Rat} (chain : IsChain S c)
    (each : ∀ s, S s → IsChain S' (D · s)) : IsChain S' fun g => c (D g) := by
  induction chain with
  | zero => exact .zero
  | simplex h => exact each _ h
  | sub _ _ a b => exact a.sub b

theorem mono {S' : List α → Prop} (chain : IsChain S c) (weaker : ∀ s, S s → S' s) : IsChain S' c :=
  chain.bind (D := id) fun s h => .simplex (weaker s h)

theorem signed (chain : IsChain S c) {ε : Rat} (sign : ε = 1 ∨ ε = -1) : IsChain S fun g => ε * c g := by
  rcases sign with rfl | rfl
  · simpa using chain
  · simpa [Rat.neg_mul, Rat.sub_eq_add_neg, Rat.zero_add] using zero.sub chain

theorem expand {D : (List α → Rat) → β → List β → Rat} {l : List β}
    (each : ∀ a r, (a :: r).Perm l → IsChain S (D · a r)) : IsChain S fun g => expand (D g) l := by
  induction l generalizing D with
  | nil => exact .zero
  | cons a l ih =>
    exact (each a l .rfl).sub (ih fun b r perm => each b _ (.trans (.swap ..) (perm.cons a)))

end IsChain

/-- The sum of (-1)^|J| · g J over the sublists J of a list. -/
def euler (g : List α → Rat) : List α → Rat
  | [] => g []
  | a :: l => euler g l - euler (fun J => g (a :: J)) l

theorem euler_congr {g h : List α → Rat} {l : List α} (same : ∀ J, J.Sublist l → g J = h J) :
    euler g l = euler h l := by
  induction l generalizing g h with
  | nil => exact same _ .slnil
  | cons a l ih => rw [euler, euler, ih fun J h => same J (h.cons a), ih fun J h => same _ (h.cons_cons a)]

theorem euler_sub (g h : List α → Rat) (l : List α) :
    euler g l - euler h l = euler (fun J => g J - h J) l := by
  induction l generalizing g h with
  | nil => rfl
  | cons a l ih => simp only [euler, ← ih]; grind

/-- Taking a out of J + a cancels putting a into J. -/
theorem euler_cancel {H : List α → List α → Rat} {l : List α}
    (alternating : ∀ J, J.Sublist l → Alternating (H J)) :
    euler (fun J => δ (H · J) J + ∑ a ∈ l, H J (a :: J)) l = 0 := by
  induction l generalizing H with
  | nil => exact Rat.add_zero _
  | cons b l ih =>
    rw [euler, euler_sub, ← ih (H := fun J K => H J K + H (b :: J) (b :: K))]
    · refine euler_congr fun J hJ => ?_
      have swap (a) : H (b :: J) (a :: b :: J) = -1 * H (b :: J) (b :: a :: J) := by
        have := alternating _ (hJ.cons_cons b) [] a b J; grind
      simp only [δ, expand, expand_add, List.map_cons, List.sum_cons, sum_add, sum_congr fun a _ => swap a,
        ← mul_sum]
      have := swap b; grind
    · intro J hJ p x y q
      have := alternating _ (hJ.cons b) p x y q
      have := (alternating _ (hJ.cons_cons b)).cons b p x y q
      grind

/-- The minor of the rows that m gives a simplex, in the columns K. -/
def minor (m : α → Row) (K : List Nat) (s : List α) : Rat := Det (s.map m) K

theorem minor_nil (m : α → Row) : minor m [] = fun s => if s = [] then 1 else 0 :=
  funext fun s => by cases s <;> rfl

theorem minor_cons (m : α → Row) (k : Nat) (K : List Nat) (s : List α) :
    minor m (k :: K) s = expand (fun x r => m x k * minor m K r) s := by
  rw [minor, Det_first_column, expand_map]; rfl

theorem minor_zero {m : α → Row} {k : Nat} {K : List Nat} {s : List α} (hk : k ∈ K)
    (zero : ∀ x ∈ s, m x k = 0) : minor m K s = 0 := by
  obtain ⟨ε, _, sign⟩ := exists_sign (List.perm_cons_erase hk)
  rw [minor, sign _ (Det_columns_alternating _), ← minor, minor_cons, expand_zero, Rat.mul_zero]
  exact fun x r perm => by rw [zero x (perm.subset (.head _)), Rat.zero_mul]

theorem δ_minor {n : Nat} {m : α → Row} {s : List α} (sums : ∀ x ∈ s, ∑ j ∈ upTo n, m x j = 1)
    (K : List Nat) : δ (minor m K) s = ∑ a ∈ upTo n, minor m (a :: K) s := by
  simp only [minor_cons, ← expand_sum]
  refine expand_congr fun x r perm => ?_
  simp only [Rat.mul_comm (m x _), ← mul_sum, sums x (perm.subset (.head _)), Rat.mul_one]

/-- The points lie in the face F_J. -/
def InFace (n : Nat) (J : List Nat) (s : List Point) : Prop :=
  ∀ k ∈ upTo n, k ∉ J → ∀ x ∈ s, coordinate x k = 0

/-- `c J` is a chain of cells in the face F_J, and its boundary is made of the chains of the facets of F_J.
The empty face is the boundary of each corner. -/
structure Faces (n : Nat) (Cell : List Point → Prop) (c : List Nat → (List Point → Rat) → Rat) : Prop where
  chain : ∀ J, J.Sublist (upTo n) → IsChain (fun s => Cell s ∧ InFace n J s) (c J)
  boundary : ∀ J, J.Sublist (upTo n) → ∀ g, c J (δ g) = δ (c · g) J

variable {n : Nat} {Cell : List Point → Prop} {c : List Nat → (List Point → Rat) → Rat} {m : Point → Row}

/-- The doors of F_J that are labeled K, counted from the boundary and from the cells. -/
theorem Faces.doors (faces : Faces n Cell c) (sums : ∀ s, Cell s → ∀ x ∈ s, ∑ j ∈ upTo n, m x j = 1)
    {J : List Nat} (hJ : J.Sublist (upTo n)) (K : List Nat) :
    δ (c · (minor m K)) J = ∑ a ∈ upTo n, c J (minor m (a :: K)) := by
  rw [← faces.boundary J hJ, ← (faces.chain J hJ).map_sum]
  exact (faces.chain J hJ).congr fun s h => δ_minor (sums s h.1) K

/-- The trace formula: the faces' own degrees cancel, when the empty face is counted. -/
theorem Faces.trace (faces : Faces n Cell c) (hn : 1 ≤ n)
    (sums : ∀ s, Cell s → ∀ x ∈ s, ∑ j ∈ upTo n, m x j = 1) :
    euler (fun J => c J (minor m J)) (upTo n) = 0 := by
  obtain ⟨l, split⟩ : ∃ l, upTo n = 1 :: l := match n, hn with | _ + 1, _ => ⟨_, rfl⟩
  have sub {J} (hJ : List.Sublist J l) : (1 :: J).Sublist (upTo n) := split ▸ hJ.cons_cons 1
  rw [split, euler, euler_sub, ← euler_cancel (H := fun J K => c (1 :: J) (minor m K)) (l := l)]
  · refine euler_congr fun J hJ => ?_
    have := faces.doors sums (sub hJ) J
    simp only [split, δ, expand, List.map_cons, List.sum_cons] at this ⊢; grind
  · intro J hJ p x y q
    have chain := faces.chain _ (sub hJ)
    rw [← Rat.one_mul (-_), Rat.mul_neg, ← Rat.neg_mul, ← chain.map_mul]
    exact chain.congr fun s _ => by rw [minor, Det_columns_alternating, minor]; grind

end Proof
