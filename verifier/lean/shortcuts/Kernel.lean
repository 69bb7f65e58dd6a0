set_option Elab.async false
set_option linter.all false
set_option linter.unusedVariables false
set_option linter.unusedSimpArgs false
set_option synthInstance.maxSize 1000000
set_option synthInstance.maxHeartbeats 0

theorem Fast.refuted {P : Prop} (_ : ¬ P) (impossible : False) : P := impossible.elim

/-- Let the kernel decide the goal. On a false goal, `decide` alone would take long to explain itself. -/
macro "compute" : tactic => `(tactic| first
  | decide +kernel
  | apply Fast.refuted; decide +kernel; fail "the kernel finds this false")
