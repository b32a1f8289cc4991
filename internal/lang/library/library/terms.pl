concat_atom(Parts, A) :- atomic_list_concat(Parts, A).
concat_atom(Parts, Separator, A) :- atomic_list_concat(Parts, Separator, A).

atomic_concat(A, B, C) :- atomic_list_concat([A, B], C).

compound_name_arguments(T, Name, Args) :- compound_(T), T =.. [Name|Args].

compound_name_arity(T, Name, Arity) :- compound_(T), functor(T, Name, Arity).

compound_(T) :- ( nonvar(T), \+ compound(T) -> throw(error(type_error(compound, T), _)) ; true ).

duplicate_term(T, Copy) :- copy_term(T, Copy).

nonground(T, Var) :- term_variables(T, [Var|_]).

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

variant(A, B) :- A =@= B.

sub_term(T, T).
sub_term(Sub, T) :- compound(T), T =.. [_|Args], member(Arg, Args), sub_term(Sub, Arg).
