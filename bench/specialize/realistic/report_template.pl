% A template engine with loops, conditions and padding, which prints a known template for unknown data.
% entry: invoice(Customer, Items)
% goal: invoice(ann, [item(tea, 3, 250), item(biscuits, 12, 99), item(kettle, 1, 3499), item(cups, 6, 420)])
invoice(Customer, Items) :- template(invoice, T), render(T, [customer = Customer, items = Items]).

template(invoice,
    [text('Invoice for '), field(customer), newline, rule(24),
     each(items, item(name, count, price), [include(line)]),
     rule(24), text('Lines: '), size(items), newline]).
template(line,
    [pad(name, 10), field(count), text(' x '), money(price),
     when(greater(count, 5), [text(' (bulk)')], []), newline]).
template(reminder, [text('Dear '), field(customer), text(', please pay.'), newline]).

render([], _).
render([Part|Parts], Scope) :- part(Part, Scope), !, render(Parts, Scope).
render([Part|_], _) :- format("cannot render ~q~n", [Part]), fail.

part(text(T), _) :- write(T).
part(newline, _) :- nl.
part(rule(N), _) :- forall(between(1, N, _), write(-)), nl.
part(field(Name), Scope) :- get(Name, Scope, V), write(V).
part(size(Name), Scope) :- get(Name, Scope, List), length(List, N), write(N).
part(money(Name), Scope) :- get(Name, Scope, Cents), format("~2d", [Cents]).
part(pad(Name, Width), Scope) :- get(Name, Scope, V), write(V), atom_length(V, N), Gap is max(0, Width - N), tab(Gap).
part(include(Name), Scope) :- template(Name, T), render(T, Scope).
part(when(Test, Then, Else), Scope) :- ( test(Test, Scope) -> render(Then, Scope) ; render(Else, Scope) ).
part(each(Name, Shape, Body), Scope) :- get(Name, Scope, Rows), rows(Rows, Shape, Body, Scope).

rows([], _, _, _).
rows([Row|Rows], Shape, Body, Scope) :-
    Shape =.. [F|Names], same_length(Names, Values), Row =.. [F|Values],
    bind(Names, Values, Scope, Inner),
    render(Body, Inner),
    rows(Rows, Shape, Body, Scope).

bind([], [], Scope, Scope).
bind([N|Ns], [V|Vs], Scope, [N = V|Inner]) :- bind(Ns, Vs, Scope, Inner).

test(greater(Name, K), Scope) :- get(Name, Scope, V), V > K.
test(empty(Name), Scope) :- get(Name, Scope, []).

get(Name, Scope, V) :- memberchk(Name = W, Scope), V = W.
