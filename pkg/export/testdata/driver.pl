% Loads each exported file into a module of its own, and prints a line for each
% answer of each goal, then one for how the search ended.
main :-
    forall(job(Module, File, Facts, Queries), run(Module, File, Facts, Queries)).

run(Module, File, Facts, Queries) :-
    set_prolog_flag(occurs_check, false),
    load_files(Module:File, []),
    forall(member(Fact, Facts), assertz(Module:Fact)),
    forall(member(query(Goal, Most), Queries), query(Module, Goal, Most)).

query(Module, Goal, Most) :-
    catch(call_with_inference_limit(forall(limit(Most, Module:Goal), show(Goal)), 3000000, End), _, End = error),
    (   End == inference_limit_exceeded -> Word = endless
    ;   End == error -> Word = error
    ;   Word = done
    ),
    format("end ~w~n", [Word]).

show(Goal) :-
    Goal =.. [_|Args],
    (   cyclic_term(Args)
    ->  writeln(cyclic)
    ;   write_canonical(Args), nl
    ).
