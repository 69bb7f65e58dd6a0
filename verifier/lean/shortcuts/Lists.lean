/-! Lists, in the form that the kernel evaluates fastest. A step of a bare recursor costs it a third of a
step of `List.map`, and an operation on `Nat` almost nothing. It also remembers the value of each term that
it has met, so work on arguments that are written alike is done once.

Every export checks these proofs again. They are terms where they can be, and spell out `= true` and casts,
since Lean spends more on finding a coercion than on a step of a proof. -/

/-- Its parts are taken in one step, where those of a structure take two. -/
inductive Pair (α β : Type) | mk (first : α) (second : β)

theorem onLeft {α β γ : Type} (g : α → β → γ) {a a' b} (h : a = a') : g a b = g a' b := h ▸ rfl

theorem onBoth {α β γ : Type} (g : α → β → γ) {a a' b b'} (h : a = a') (k : b = b') : g a b = g a' b' :=
  h ▸ k ▸ rfl

def both (a b : Bool) : Bool := a.rec false b

theorem both_iff {a b : Bool} : both a b = true ↔ a = true ∧ b = true :=
  a.rec (@Bool.and_eq_true_iff false b) (@Bool.and_eq_true_iff true b)

def either (a b : Bool) : Bool := a.rec b true

theorem either_iff {a b : Bool} : either a b = true ↔ a = true ∨ b = true :=
  a.rec (@Bool.or_eq_true_iff false b) (@Bool.or_eq_true_iff true b)

def isnt (b : Bool) : Bool := b.rec true false

theorem isnt_iff {b : Bool} {P : Prop} : (b = true ↔ P) → (isnt b = true ↔ ¬ P) :=
  b.rec (fun h => iff_of_true rfl (mt h.mpr Bool.false_ne_true))
    fun h => iff_of_false Bool.false_ne_true (not_not_intro (h.mp rfl))

theorem by_truth {α : Type} {b : Bool} {x no yes : α} : x = no → (b = true → x = yes) → x = b.rec no yes :=
  b.rec (fun h _ => h) fun _ h => h rfl

theorem beq_iff {a b : Nat} : Nat.beq a b = true ↔ a = b := Nat.beq_eq.to_iff

def every {α : Type} (l : List α) (p : α → Bool) : Bool := l.rec true fun a _ rest => (p a).rec false rest

theorem every_iff {α : Type} {l : List α} {p : α → Bool} : every l p = true ↔ ∀ a ∈ l, p a = true :=
  l.rec (iff_of_true rfl (List.forall_mem_nil _)) fun _ _ ih =>
    both_iff.trans ((and_congr_right' ih).trans (List.forall_mem_cons (p := (p · = true))).symm)

def anyOf {α : Type} (l : List α) (p : α → Bool) : Bool := l.rec false fun a _ rest => (p a).rec rest true

theorem anyOf_iff {α : Type} {l : List α} {p : α → Bool} : anyOf l p = true ↔ ∃ a ∈ l, p a = true :=
  Iff.trans (b := l.any p = true)
    (l.rec .rfl fun _ _ ih => either_iff.trans ((or_congr_right ih).trans Bool.or_eq_true_iff.symm))
    List.any_eq_true

def decided {P : Prop} (b : Bool) : (b = true ↔ P) → Decidable P :=
  b.rec (fun h => isFalse (mt h.mpr Bool.false_ne_true)) fun h => isTrue (h.mp rfl)

instance (priority := high) {α : Type} (l : List α) (P : α → Prop) [DecidablePred P] :
    Decidable (∀ a ∈ l, P a) :=
  decided (every l fun a => decide (P a)) (every_iff.trans (forall₂_congr fun _ _ => decide_eq_true_iff))

instance (priority := high) {α : Type} (l : List α) (P : α → Prop) [DecidablePred P] :
    Decidable (∃ a ∈ l, P a) :=
  decided (anyOf l fun a => decide (P a))
    (anyOf_iff.trans (exists_congr fun _ => and_congr_right' decide_eq_true_iff))

def keep {α : Type} (l : List α) (p : α → Bool) : List α :=
  l.rec [] fun a _ rest => (p a).rec rest (a :: rest)

theorem keep_eq {α : Type} (l : List α) (p : α → Bool) : keep l p = l.filter p :=
  l.rec rfl fun a l ih => by
    rewrite [List.filter_cons, ← ih]
    show ((p a).rec (keep l p) (a :: keep l p) : List α) = _
    exact (p a).rec rfl rfl

theorem filter_iff {α : Type} {l : List α} {p : α → Bool} {P : α → Prop} {_ : DecidablePred P}
    (h : ∀ a, p a = true ↔ P a) : l.filter (fun a => decide (P a)) = l.filter p :=
  List.filter_congr fun a _ => Bool.eq_iff_iff.mpr (decide_eq_true_iff.trans (h a).symm)

def mapOnto {α β : Type} (l : List α) (g : α → β) (last : List β) : List β :=
  l.rec last fun a _ => List.cons (g a)

theorem mapOnto_eq {α β : Type} (l : List α) (g : α → β) (last) : mapOnto l g last = l.map g ++ last :=
  l.rec rfl fun a _ => congrArg (List.cons (g a))

def tally {α : Type} (l : List α) (term : α → Nat) : Nat := l.rec 0 fun a _ => Nat.add (term a)

def size {α : Type} (l : List α) : Nat := l.rec 0 fun _ _ => Nat.succ

theorem size_eq {α : Type} (l : List α) : size l = l.length := l.rec rfl fun _ _ => congrArg Nat.succ

/-- Passes on a numeral in place of the term a. -/
def forced {β : Type} (a : Nat) (next : Nat → β) : β := a.rec (next 0) fun m _ => next m.succ

theorem forced_eq {β : Type} (a : Nat) (next : Nat → β) : forced a next = next a := a.rec rfl fun _ _ => rfl

/-- Passes on a list with each entry written out by `spell`. -/
def spelled {α β γ : Type} (spell : α → (β → γ) → γ) (l : List α) : (List β → γ) → γ :=
  l.rec (fun next => next []) fun a _ rest next => spell a fun b => rest fun l => next (b :: l)

theorem spelled_eq {α β γ : Type} {spell : α → (β → γ) → γ} {g : α → β}
    (h : ∀ a next, spell a next = next (g a)) (l : List α) :
    ∀ next, spelled spell l next = next (l.map g) :=
  l.rec (fun _ => rfl) fun a _ ih _ => (h a _).trans (ih _)

/-- Passes on the list itself, in place of a term for it. -/
def written {α β : Type} (l : List α) : (List α → β) → β := spelled (fun a next => next a) l

theorem written_eq {α β : Type} (l : List α) (next : List α → β) : written l next = next l :=
  (spelled_eq (g := id) (fun _ _ => rfl) l next).trans (congrArg next l.map_id)

/-- The tails are remembered, so that an index costs one step. -/
def after {α : Type} (l : List α) (i : Nat) : List α := i.rec l fun _ rest => rest.rec [] fun _ t _ => t

def entry {α β : Type} (l : List α) (default : α) (i : Nat) (next : α → β) : β :=
  (after l i).rec (next default) fun a _ _ => next a

theorem entry_eq {α β : Type} (l : List α) (default i) (next : α → β) :
    entry l default i next = next (l.getD i default) := by
  have tail (l : List α) : (l.rec [] fun _ t _ => t : List α) = l.tail := l.rec rfl fun _ _ _ => rfl
  have : after l i = l.drop i := i.rec rfl fun _ ih => (tail _).trans ((congrArg _ ih).trans List.tail_drop)
  unfold entry
  rewrite [this, List.getD_eq_getElem?_getD, ← List.head?_drop]
  exact (l.drop i).rec rfl fun _ _ _ => rfl

def nth {α : Type} (l : List α) (i : Nat) (default : α) : α := (after l i).rec default fun a _ _ => a

theorem nth_eq {α : Type} (l : List α) (i default) : l.getD i default = nth l i default :=
  (entry_eq l default i id).symm

def alike {α : Type} (equal : α → α → Bool) (l : List α) : List α → Bool :=
  l.rec (fun m => m.rec true fun _ _ _ => false) fun a _ rest m =>
    m.rec false fun b t _ => both (equal a b) (rest t)

theorem alike_iff {α : Type} {equal : α → α → Bool} (h : ∀ {a b}, equal a b = true ↔ a = b) (l : List α) :
    ∀ m, alike equal l m = true ↔ l = m :=
  l.rec (fun m => m.rec (iff_of_true rfl rfl) fun _ _ _ =>
    iff_of_false Bool.false_ne_true (List.cons_ne_nil _ _).symm)
    fun _ _ ih m => m.rec (iff_of_false Bool.false_ne_true (List.cons_ne_nil _ _))
      fun _ m _ => both_iff.trans ((and_congr h (ih m)).trans List.cons_eq_cons.symm)

/-- A set of numbers as the bits of one. -/
def mask {α : Type} (key : α → Nat) (l : List α) : Nat := l.rec 0 fun a _ => Nat.lor (Nat.pow 2 (key a))

def hasBit (m w : Nat) : Bool := Nat.beq (Nat.mod (Nat.shiftRight m w) 2) 1

theorem hasBit_iff {m w : Nat} : hasBit m w = true ↔ m.testBit w = true := by
  rewrite [Nat.testBit_eq_decide_div_mod_eq, ← Nat.shiftRight_eq_div_pow]
  exact beq_iff.trans decide_eq_true_iff.symm

theorem hasBit_insert {v m w : Nat} : hasBit (Nat.lor (Nat.pow 2 v) m) w = true ↔ w = v ∨ hasBit m w = true :=
  hasBit_iff.trans <| (Bool.eq_iff_iff.mp (Nat.testBit_or (Nat.pow 2 v) m w)).trans <|
    Bool.or_eq_true_iff.trans <| or_congr
      ((Bool.eq_iff_iff.mp Nat.testBit_two_pow).trans (decide_eq_true_iff.trans eq_comm)) hasBit_iff.symm

theorem hasBit_zero {w : Nat} : hasBit 0 w ≠ true :=
  mt hasBit_iff.mp (ne_true_of_eq_false (Nat.zero_testBit w))

theorem hasBit_mask {α : Type} {key : α → Nat} {l : List α} {w} : hasBit (mask key l) w = true ↔
    w ∈ l.map key :=
  l.rec (iff_of_false hasBit_zero List.not_mem_nil) fun _ _ ih =>
    hasBit_insert.trans ((or_congr_right ih).trans List.mem_cons.symm)

def allDifferent {α : Type} (key : α → Nat) (l : List α) : Bool :=
  l.rec true fun a t => both (isnt (hasBit (mask key t) (key a)))

theorem allDifferent_iff {α : Type} {key : α → Nat} {l : List α} : allDifferent key l = true ↔
    (l.map key).Nodup :=
  l.rec (iff_of_true rfl .nil) fun _ _ ih =>
    both_iff.trans ((and_congr (isnt_iff hasBit_mask) ih).trans List.nodup_cons.symm)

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

theorem filter_wider {α : Type} {l : List α} {p q : α → Bool} (wider : ∀ a, p a = true → q a = true) :
    (l.filter q).filter p = l.filter p :=
  List.filter_filter.trans (List.filter_congr fun a _ => Bool.and_eq_left_iff_imp.mpr (wider a))

theorem having_eq {α : Type} (key : α → Nat) (l h) :
    having key l h = l.filter fun a => Nat.beq (key a) h := by
  refine (keep_eq ..).trans ((congrArg _ (forced_eq ..)).trans ((Nat.log2 _).rec rfl fun d ih => ?_))
  refine (congrArg _ (keep_eq ..)).trans ((filter_wider fun a yes => ?_).trans (.trans ?_ ih))
  · exact beq_iff.mpr (onLeft Nat.mod (beq_iff.mp yes))
  · exact congrArg _ ((forced_eq ..).trans (congrArg _ (Nat.mod_mul_right_mod h (Nat.pow 2 d) 2)))

theorem mem_having {α : Type} {key : α → Nat} {l h a} : a ∈ having key l h ↔ a ∈ l ∧ key a = h :=
  (congrArg (a ∈ ·) (having_eq ..)).to_iff.trans (List.mem_filter.trans (and_congr_right' beq_iff))

/-- Looks first among the entries whose key is h. -/
def search {α : Type} (key : α → Nat) (l : List α) (h : Nat) (p : α → Bool) : Bool :=
  either (anyOf (forced h (having key l)) p) (anyOf l p)

theorem search_iff {α : Type} {key : α → Nat} {l h p} : search key l h p = true ↔ ∃ a ∈ l, p a = true :=
  either_iff.trans <| (or_congr anyOf_iff anyOf_iff).trans <| or_iff_right_of_imp <|
    Exists.imp fun _ => And.imp_left fun m => (mem_having.mp (forced_eq h (having key l) ▸ m)).1
