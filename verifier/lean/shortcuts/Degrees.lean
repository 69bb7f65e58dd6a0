/-! Every degree is a sum over cells, of a function of each cell's labels. -/

/-- The sign of the steps that move a past the list. -/
def passing (a : Nat) (l : List Nat) : Int :=
  l.rec 1 fun b _ sign => (Nat.ble a b).rec (Int.neg sign) ((Nat.beq a b).rec sign 0)

def signOf (l : List Nat) : Int :=
  l.rec 1 fun a t sign => sign.natAbs.rec 0 fun _ _ => Int.mul (passing a t) sign

theorem parity_eq (l) : parity l = signOf l := by
  have pass (a) (t : List Nat) : passing a t = if a ∈ t then 0 else (-1) ^ t.countP (· < a) := by
    induction t with
    | nil => rfl
    | cons b t ih =>
      refine Eq.trans (b := (Nat.ble a b).rec (-passing a t) ((Nat.beq a b).rec (passing a t) 0)) rfl ?_
      simp only [ih, List.mem_cons, List.countP_cons, decide_eq_true_iff]
      cases order : Nat.ble a b
      · have less := Nat.not_le.mp (Nat.not_le_of_not_ble_eq_true (ne_true_of_eq_false order))
        simp only [less, Nat.ne_of_gt less, false_or, if_true, Int.pow_succ, Int.mul_neg_one,
          apply_ite Neg.neg]; rfl
      cases same : Nat.beq a b
      · simp only [Nat.ne_of_beq_eq_false same, Nat.not_lt.mpr (Nat.le_of_ble_eq_true order), false_or]; rfl
      · exact (if_pos (.inl (Nat.eq_of_beq_eq_true same))).symm
  induction l with
  | nil => rfl
  | cons a t ih =>
    have skip (x z : Int) : (z.natAbs.rec 0 fun _ _ => x * z : Int) = x * z := by
      rcases z with (_ | _) | _; exact (Int.mul_zero x).symm; rfl; rfl
    refine .trans ?_ (skip (passing a t) (signOf t)).symm
    rw [pass, ← ih, apply_ite (· * parity t), Int.zero_mul]; rfl

def faceSign (n : Nat) (c : List Nat) : Int :=
  total (upTo n) fun j => spelled (fun a next => next a) (mapOnto c (fun a => a) [j]) signOf

theorem faceSign_eq (n c) : ∑ j ∈ upTo n, parity (c ++ [j]) = faceSign n c := by
  simp only [faceSign, total_eq, mapOnto_eq, spelled_by fun a : Nat => a, List.map_id', parity_eq]

def degree (chain : Chain) (g : List Nat → Int) (ℓ : Nat → Nat) : Int :=
  total chain (Prod.rec fun sign s => spelled (fun v => forced (ℓ v)) s fun c => Int.mul sign (g c))

theorem degree_eq (chain g ℓ) : degree chain g ℓ = ∑ c ∈ chain, c.1 * g (c.2.map ℓ) :=
  chain.rec rfl fun _ _ => congr (congrArg Int.add (spelled_eq (fun _ => forced_eq _) ..))

theorem ideg_fast (T ℓ) : ideg T ℓ = degree T.oriented signOf ℓ := by
  rw [degree_eq, ← funext parity_eq]; rfl

theorem bdegOn_fast (n part ℓ) : bdegOn n part ℓ = (degree part (faceSign n) ℓ : Rat) / n := by
  rw [degree_eq, ← funext (faceSign_eq n)]; rfl

theorem degree_comp (chain g ℓ) (r : Nat → Nat) :
    degree chain g (r ∘ ℓ) = degree chain (spelled (fun a => forced (r a)) · g) ℓ := by
  simp only [degree_eq, spelled_eq fun a => forced_eq (β := Int) (r a), List.map_map]

theorem labels_fast (L v) : labels L v = nth L v [] := nth_eq ..

def picks (L : Labeling) : List (List Nat) :=
  L.rec [[]] fun A _ rest => A.rec [] fun a _ => mapOnto rest (a :: ·)

theorem choices_eq (L) : choices L = picks L := by
  induction L with
  | nil => rfl
  | cons A L ih =>
    rw [choices, ih]
    induction A with
    | nil => rfl
    | cons a A more => rw [List.flatMap_cons, more]; exact (mapOnto_eq ..).symm

/-- Distinct labels can be chosen, none of them among the bits of `taken`. -/
def matchable (sets : Labeling) : Nat → Bool :=
  sets.rec (fun _ => true) fun A _ rest taken => anyOf A fun a =>
    (taken.testBit a).rec (forced (Nat.lor (Nat.pow 2 a) taken) rest) false

theorem matchable_iff {sets taken} :
    matchable sets taken ↔ ∃ c ∈ choices sets, c.Nodup ∧ ∀ a ∈ c, taken.testBit a = false := by
  induction sets generalizing taken with
  | nil => exact iff_of_true rfl ⟨[], .head _, .nil, List.forall_mem_nil _⟩
  | cons A sets ih =>
    have step (a b : Bool) : (a.rec b false : Bool) ↔ a = false ∧ b := by cases a <;> cases b <;> decide
    have : matchable (A :: sets) taken ↔ ∃ a ∈ A, taken.testBit a = false ∧
        matchable sets (Nat.lor (Nat.pow 2 a) taken) :=
      anyOf_iff.trans (exists_congr fun a => and_congr_right' ((step ..).trans (by rw [forced_eq]; rfl)))
    simp only [this, ih, testBit_insert, Bool.or_eq_false_iff, decide_eq_false_iff_not, choices,
      List.mem_flatMap, List.mem_map]
    constructor
    · rintro ⟨a, ha, free, c, hc, nodup, all⟩
      exact ⟨_, ⟨a, ha, c, hc, rfl⟩, .cons (fun b m => (all b m).1) nodup,
        List.forall_mem_cons.mpr ⟨free, fun b m => (all b m).2⟩⟩
    · rintro ⟨_, ⟨a, ha, c, hc, rfl⟩, nodup, all⟩
      have split := List.pairwise_cons.mp nodup
      exact ⟨a, ha, all a (.head _), c, hc, split.2, fun b m => ⟨split.1 b m, all b (.tail _ m)⟩⟩

theorem fullyLabeled_fast (T L) :
    fullyLabeled T L = size (keep T.simplices fun s => spelled (entry L []) s (matchable · 0)) := by
  rw [size_eq, keep_eq, ← List.countP_eq_length_filter]
  refine List.countP_congr fun s _ => ?_
  simp only [spelled_eq (entry_eq (β := Bool) L []), matchable_iff, Nat.zero_testBit, implies_true, and_true,
    List.any_eq_true, decide_eq_true_iff]; rfl

instance Congruent_decided (a b m) : Decidable (Congruent a b m) := by
  refine decidable_of_iff (a = b + ((a - b) / m).num * m) ⟨fun h => ⟨_, h⟩, fun ⟨k, h⟩ => ?_⟩
  by_cases zero : m = 0
  · rwa [zero, Rat.mul_zero] at h ⊢
  · rw [h, Rat.add_comm b, Rat.add_sub_cancel, Rat.mul_div_cancel zero, Rat.add_comm]; rfl
