% A reader of JSON-like tokens that is directed by a known schema.
% entry: read_order(Tokens, Order)
% goal: read_order(['{', id, :, 7, ',', buyer, :, str(ann), ',', note, :, null, ',', lines, :, '[', '{', item, :, str(tea), ',', count, :, 2, ',', unit, :, str(box), '}', ',', '{', item, :, str(jam), ',', count, :, 12, ',', unit, :, str(jar), '}', ',', '{', item, :, str(oil), ',', count, :, 1, ',', unit, :, str(can), '}', ']', '}'], Order)
read_order(Tokens, Order) :- phrase(value(ref(order), Order), Tokens).

schema(order, object([id-integer(1, 99999), buyer-text, note-nullable(text), lines-array(ref(line))])).
schema(line, object([item-text, count-integer(1, 100), unit-one_of([box, jar, can, bag])])).
schema(address, object([street-text, town-text, zip-integer(1000, 99999)])).

value(ref(Name), V) --> !, { schema(Name, Type) }, value(Type, V).
value(nullable(_), none) --> [null], !.
value(nullable(Type), some(V)) --> !, value(Type, V).
value(text, A) --> !, [str(A)], { atom(A) }.
value(boolean, B) --> !, [B], { memberchk(B, [true, false]) }.
value(integer(Low, High), N) --> !, [N], { integer(N), in_range(N, Low, High) }.
value(one_of(Names), A) --> !, value(text, A), { memberchk(A, Names) }.
value(array(Type), Vs) --> !, ['['], ( [']'] -> { Vs = [] } ; elements(Type, Vs), [']'] ).
value(object(Fields), Pairs) --> ['{'], fields(Fields, Pairs), ['}'].

elements(Type, [V|Vs]) --> value(Type, V), ( [','] -> elements(Type, Vs) ; { Vs = [] } ).

fields([], []) --> [].
fields([Name-Type|Fields], [Name = V|Pairs]) -->
    [Name, :], value(Type, V),
    separator(Fields),
    fields(Fields, Pairs).

separator([]) --> !.
separator(_) --> [','].

in_range(N, Low, High) :- N >= Low, N =< High, !.
in_range(N, Low, High) :- format("~w is not in ~w..~w~n", [N, Low, High]), fail.
