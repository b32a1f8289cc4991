% Reads jobs from standard input, and writes a line of JSON for each. Text goes both
% ways as lists of character codes, which Prolog and JSON write alike.
:- module(server, []).
:- dynamic(warning/1).

user:message_hook(_, Kind, Lines) :-
    memberchk(Kind, [warning, error]),
    Lines \== [],
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    assertz(server:warning(Text)).

serve :-
    prompt(_, ''),
    set_prolog_flag(stack_limit, 200 000 000),
    repeat,
    read(Job),
    (   Job == end_of_file
    ->  !
    ;   ( serve(Job) -> true ; halt(1) ),
        fail
    ).

serve(job(Program, Goals, Limits, Count, Time)) :-
    gensym(program_, Module),
    retractall(warning(_)),
    open_string(Program, In),
    with_output_to(string(_), load_files(Module:Module, [stream(In), silent(true)])),
    close(In),
    findall(Text, warning(Text), Texts),
    atomic_list_concat(Texts, Joined),
    atom_codes(Joined, Warnings),
    maplist(search(Module, Limits, Count, Time), Goals, Searches),
    set_prolog_flag(occurs_check, false),
    atomic_list_concat(Searches, ',', Array),
    format('{"Warnings":~w,"Searches":[~w]}~n', [Warnings, Array]),
    flush_output.

search(Module, Limits, Count, Time, Codes, JSON) :-
    string_codes(Text, Codes),
    Tally = tally(0, false),
    with_output_to(codes(Printed),
                   catch(( term_string(Goal, Text, [module(Module), variable_names(Names)]),
                           answers(Module:Goal, Names, Limits, Tally, End) ),
                         Ball,
                         true)),
    ending(Ball, End, Thrown),
    Tally = tally(Answers, ChoicePoint),
    ( Count == true, End == exhausted -> silently(inferences(Module:Goal, Inferences)) ; Inferences = 0 ),
    ( Time == true, End == exhausted -> silently(nanoseconds(Module:Goal, Nanoseconds)) ; Nanoseconds = 0 ),
    format(atom(JSON), '{"Printed":~w,"Answers":~w,"End":"~w","Thrown":~w,"ChoicePoint":~w,"Inferences":~w,"Time":~w}',
           [Printed, Answers, End, Thrown, ChoicePoint, Inferences, Nanoseconds]).

answers(Goal, Names, limits(Most, Inferences), Tally, End) :-
    exclude(anonymous, Names, Shown),
    call_with_inference_limit(\+ \+ ignore(enough_answers(Goal, Shown, Most, Tally)), Inferences, Result),
    ( Result == inference_limit_exceeded -> End = stopped ; End = exhausted ).

anonymous(Name = _) :- sub_atom(Name, 0, _, _, '_').

enough_answers(Goal, Shown, Most, Tally) :-
    call_cleanup(Goal, Finished = true),
    ( var(Finished) -> nb_setarg(2, Tally, true) ; nb_setarg(2, Tally, false) ),
    format('~Nanswer ~@~n', [show(Shown)]),
    arg(1, Tally, Before),
    Answers is Before + 1,
    nb_setarg(1, Tally, Answers),
    Answers >= Most.

% One cyclic term has many spellings.
show(Term) :- cyclic_term(Term), !, write(cyclic).
show(Term) :- \+ \+ ( copy_term(Term, Copy, _), numbervars(Copy, 0, _), writeq(Copy) ).

ending(Ball, _, []) :- var(Ball), !.
ending(error(resource_error(_), _), stopped, []) :- !.
ending(error(Formal, _), raised, Thrown) :- !, with_output_to(codes(Thrown), show(Formal)).
ending(Ball, thrown, Thrown) :- with_output_to(codes(Thrown), show(Ball)).

silently(Goal) :-
    current_output(Out),
    setup_call_cleanup(( open_null_stream(Null), set_output(Null) ), Goal, ( set_output(Out), close(Null) )).

exhaust(Goal) :- ( call(Goal), fail ; true ).

% The first count also pays for linking the calls.
inferences(Goal, Inferences) :-
    counted(Goal, _),
    counted(nothing, Overhead),
    counted(Goal, All),
    Inferences is All - Overhead + 1.

nothing.

counted(Goal, Inferences) :-
    statistics(inferences, Before),
    exhaust(Goal),
    statistics(inferences, After),
    Inferences is After - Before.

% The least mean of five batches, each of which takes at least 2 ms.
nanoseconds(Goal, Nanoseconds) :-
    once(( between(0, 20, Power), Runs is 1 << Power, seconds(Goal, Runs, Trial), Trial >= 0.002 ; Runs = 1 )),
    aggregate_all(min(Seconds), ( between(1, 5, _), seconds(Goal, Runs, Seconds) ), Least),
    Nanoseconds is max(1, round(Least * 1.0e9 / Runs)).

seconds(Goal, Runs, Seconds) :-
    statistics(cputime, Before),
    ( between(1, Runs, _), call(Goal), fail ; true ),
    statistics(cputime, After),
    Seconds is After - Before.
