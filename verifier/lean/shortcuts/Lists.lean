/-! Lists, in the form that the kernel evaluates fastest. A step of a bare recursor costs it a tenth
of a step of `List.map`, and an operation on `Nat` a tenth of that. It also remembers the value of
each term that it has met, so work on arguments that are written alike is done once.

Every export checks these proofs again, which is why they seldom call `grind`. -/

def every {α : Type} (l : List α) (p : α → Bool) : Bool :=
  l.rec true fun a _ rest => (p a).rec false rest

theorem every_iff {α : Type} {l : List α} {p : α → Bool} : every l p ↔ ∀ a ∈ l, p a := by
  refine (Bool.eq_iff_iff.mp ?_).trans List.all_eq_true
  induction l with
  | nil => rfl
  | cons a l ih => rw [List.all_cons, ← ih]; dsimp only [every]; cases p a <;> rfl

def anyOf {α : Type} (l : List α) (p : α → Bool) : Bool :=
  l.rec false fun a _ rest => (p a).rec rest true

theorem anyOf_iff {α : Type} {l : List α} {p : α → Bool} : anyOf l p ↔ ∃ a ∈ l, p a := by
  refine (Bool.eq_iff_iff.mp ?_).trans List.any_eq_true
  induction l with
  | nil => rfl
  | cons a l ih => rw [List.any_cons, ← ih]; dsimp only [anyOf]; cases p a <;> rfl

def decided {P : Prop} (b : Bool) (h : b ↔ P) : Decidable P :=
  Bool.rec (motive := fun b => (b ↔ P) → Decidable P)
    (fun h => isFalse fun p => Bool.noConfusion (h.mpr p)) (fun h => isTrue (h.mp rfl)) b h

instance (priority := high) {α : Type} (l : List α) (P : α → Prop) [DecidablePred P] :
    Decidable (∀ a ∈ l, P a) :=
  decided (every l (P ·)) (by simp only [every_iff, decide_eq_true_iff])

instance (priority := high) {α : Type} (l : List α) (P : α → Prop) [DecidablePred P] :
    Decidable (∃ a ∈ l, P a) :=
  decided (anyOf l (P ·)) (by simp only [anyOf_iff, decide_eq_true_iff])

def keep {α : Type} (l : List α) (p : α → Bool) : List α :=
  l.rec [] fun a _ rest => (p a).rec rest (a :: rest)

theorem keep_eq {α : Type} (l : List α) (p : α → Bool) : keep l p = l.filter p := by
  induction l with
  | nil => rfl
  | cons a l ih => rw [List.filter_cons, ← ih]; dsimp only [keep]; cases p a <;> rfl

theorem filter_iff {α : Type} {l : List α} {p : α → Bool} {P : α → Prop} {_ : DecidablePred P}
    (h : ∀ a, p a ↔ P a) : l.filter (P ·) = l.filter p :=
  List.filter_congr fun a _ => Bool.eq_iff_iff.mpr (decide_eq_true_iff.trans (h a).symm)

def mapOnto {α β : Type} (l : List α) (g : α → β) (last : List β) : List β :=
  l.rec last fun a _ rest => g a :: rest

theorem mapOnto_eq {α β : Type} (l : List α) (g : α → β) (last) : mapOnto l g last = l.map g ++ last :=
  l.rec rfl fun a _ => congrArg (g a :: ·)

def tally {α : Type} (l : List α) (term : α → Nat) : Nat := l.rec 0 fun a _ => Nat.add (term a)

theorem tally_eq {α : Type} (l : List α) (term : α → Nat) : tally l term = ∑ a ∈ l, term a :=
  l.rec rfl fun a _ => congrArg (term a + ·)

def size {α : Type} (l : List α) : Nat := l.rec 0 fun _ _ => Nat.succ

theorem size_eq {α : Type} (l : List α) : size l = l.length := l.rec rfl fun _ _ => congrArg Nat.succ

def total {α : Type} (l : List α) (term : α → Int) : Int := l.rec 0 fun a _ => Int.add (term a)

theorem total_eq {α : Type} (l : List α) (term : α → Int) : total l term = ∑ a ∈ l, term a :=
  l.rec rfl fun a _ => congrArg (term a + ·)

/-- Passes on a numeral in place of the term a. -/
def forced {β : Type} (a : Nat) (next : Nat → β) : β := a.rec (next 0) fun m _ => next m.succ

theorem forced_eq {β : Type} (a : Nat) (next : Nat → β) : forced a next = next a := by cases a <;> rfl

/-- Passes on a list with each entry written out by `spell`. -/
def spelled {α β γ : Type} (spell : α → (β → γ) → γ) (l : List α) : (List β → γ) → γ :=
  l.rec (fun next => next []) fun a _ rest next => spell a fun b => rest fun l => next (b :: l)

theorem spelled_eq {α β γ : Type} {spell : α → (β → γ) → γ} {g : α → β}
    (h : ∀ a next, spell a next = next (g a)) (l next) : spelled spell l next = next (l.map g) :=
  l.rec (motive := fun l => ∀ next, spelled spell l next = next (l.map g))
    (fun _ => rfl) (fun a _ ih _ => (h a _).trans (ih _)) next

theorem spelled_by {α β γ : Type} (g : α → β) (l) (next : List β → γ) :
    spelled (fun a next => next (g a)) l next = next (l.map g) := spelled_eq (fun _ _ => rfl) l next

/-- The tails are remembered, so that an index costs one step. -/
def after {α : Type} (l : List α) (i : Nat) : List α := i.rec l fun _ rest => rest.rec [] fun _ t _ => t

def entry {α β : Type} (l : List α) (default : α) (i : Nat) (next : α → β) : β :=
  (after l i).rec (next default) fun a _ _ => next a

theorem entry_eq {α β : Type} (l : List α) (default i) (next : α → β) :
    entry l default i next = next (l.getD i default) := by
  have tail (l : List α) : (l.rec [] fun _ t _ => t : List α) = l.tail := by cases l <;> rfl
  have : after l i = l.drop i := by
    induction i with
    | zero => rfl
    | succ i ih => rw [← List.tail_drop, ← ih]; exact tail _
  rw [entry, this, List.getD_eq_getElem?_getD, ← List.head?_drop]
  cases l.drop i <;> rfl

def nth {α : Type} (l : List α) (i : Nat) (default : α) : α := (after l i).rec default fun a _ _ => a

theorem nth_eq {α : Type} (l : List α) (i default) : l.getD i default = nth l i default :=
  (entry_eq l default i id).symm

def alike {α : Type} (equal : α → α → Bool) (l : List α) : List α → Bool :=
  l.rec (fun m => m.rec true fun _ _ _ => false) fun a _ rest m =>
    m.rec false fun b t _ => (equal a b).rec false (rest t)

theorem alike_iff {α : Type} {equal : α → α → Bool} (h : ∀ a b, equal a b ↔ a = b) {l m} :
    alike equal l m ↔ l = m := by
  induction l generalizing m with
  | nil => cases m; exact iff_of_true rfl rfl; exact iff_of_false Bool.noConfusion (List.cons_ne_nil _ _).symm
  | cons a l ih =>
    cases m with
    | nil => exact iff_of_false Bool.noConfusion (List.cons_ne_nil _ _)
    | cons b m =>
      rw [List.cons.injEq, ← h, ← ih, ← Bool.and_eq_true]
      show (equal a b).rec _ _ = true ↔ _
      cases equal a b <;> rfl

/-- A set of numbers as the bits of one. -/
def mask (l : List Nat) : Nat := l.rec 0 fun v _ => Nat.lor (Nat.pow 2 v)

theorem testBit_insert (v m w : Nat) :
    (Nat.lor (Nat.pow 2 v) m).testBit w = (decide (v = w) || m.testBit w) :=
  (Nat.testBit_or (2 ^ v) m w).trans (by rw [Nat.testBit_two_pow])

theorem mask_iff {l : List Nat} {w} : (mask l).testBit w ↔ w ∈ l := by
  induction l with
  | nil => exact iff_of_false (ne_true_of_eq_false (Nat.zero_testBit w)) List.not_mem_nil
  | cons v l ih =>
    rw [List.mem_cons, ← ih, eq_comm (a := w), ← decide_eq_true_iff (p := v = w), ← Bool.or_eq_true]
    exact Bool.eq_iff_iff.mp (testBit_insert ..)

def hasBit (m w : Nat) : Bool := Nat.beq (Nat.mod (Nat.shiftRight m w) 2) 1

theorem hasBit_mask {l w} : hasBit (mask l) w ↔ w ∈ l := by
  rw [← mask_iff, Nat.testBit_eq_decide_div_mod_eq, decide_eq_true_iff, ← Nat.shiftRight_eq_div_pow]
  exact Nat.beq_eq.to_iff

def mix (a h : Nat) : Nat := Nat.mod (Nat.mul (Nat.add h a) 636413622384679305) 2305843009213693951
def hashOf {α : Type} (key : α → Nat) (l : List α) : Nat := l.rec 1 fun a _ => mix (key a)

/-- The entries whose key is i modulo 2^d. Each is half of a slice that is remembered. -/
def slice {α : Type} (key : α → Nat) (l : List α) (d : Nat) : Nat → List α :=
  d.rec (fun _ => l) fun d rest i =>
    keep (forced (Nat.mod i (Nat.pow 2 d)) rest) fun a => Nat.beq (Nat.mod (key a) (Nat.pow 2 d.succ)) i

/-- The entries whose key is h, as from a hash table. -/
def having {α : Type} (key : α → Nat) (l : List α) (h : Nat) : List α :=
  let d := Nat.log2 (Nat.div (size l) 4)
  keep (forced (Nat.mod h (Nat.pow 2 d)) (slice key l d)) fun a => Nat.beq (key a) h

theorem filter_wider {α : Type} {l : List α} {p q : α → Bool} (wider : ∀ a, p a → q a) :
    (l.filter q).filter p = l.filter p :=
  List.filter_filter.trans (List.filter_congr fun a _ => Bool.and_eq_left_iff_imp.mpr (wider a))

theorem having_eq {α : Type} (key : α → Nat) (l h) :
    having key l h = l.filter fun a => Nat.beq (key a) h := by
  rw [having, forced_eq, keep_eq]
  induction Nat.log2 _ with
  | zero => rfl
  | succ d ih =>
    refine (congrArg _ (keep_eq ..)).trans ((filter_wider fun a yes => ?_).trans (.trans ?_ ih))
    · exact Nat.eq_of_beq_eq_true yes ▸ Nat.beq_refl _
    · rw [forced_eq]
      exact congrArg (fun i => (slice key l d i).filter _) (Nat.mod_mul_right_mod h (2 ^ d) 2)

theorem keep_having {α : Type} (key : α → Nat) {l h} {p : α → Bool} (keyed : ∀ a, p a → key a = h) :
    keep (having key l h) p = l.filter p := by
  rw [keep_eq, having_eq, filter_wider fun a yes => keyed a yes ▸ Nat.beq_refl _]

/-- Looks first among the entries whose key is h. -/
def search {α : Type} (key : α → Nat) (l : List α) (h : Nat) (p : α → Bool) : Bool :=
  (anyOf (forced h (having key l)) p).rec (anyOf l p) true

theorem search_iff {α : Type} {key : α → Nat} {l h p} : search key l h p ↔ ∃ a ∈ l, p a := by
  rw [search, forced_eq]
  cases found : anyOf (having key l h) p with
  | false => exact anyOf_iff
  | true =>
    obtain ⟨a, member, yes⟩ := anyOf_iff.mp found
    rw [having_eq] at member
    exact iff_of_true rfl ⟨a, (List.mem_filter.mp member).1, yes⟩
