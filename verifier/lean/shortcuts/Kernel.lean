set_option Elab.async false
set_option linter.all false
set_option linter.unusedVariables false
set_option linter.unusedSimpArgs false
set_option genSizeOf false
set_option genInjectivity false
set_option genCtorIdx false
set_option synthInstance.maxSize 1000000
set_option synthInstance.maxHeartbeats 0

theorem Fast.refuted {P : Prop} (_ : ¬ P) (impossible : False) : P := impossible.elim
