% A bottom-up chart parser, on an ambiguous sentence. An edge is e(From, To, Category, Needed).
rule(np, s, [vp]). rule(det, np, [nom]). rule(np, np, [pp]). rule(name, np, []).
rule(n, nom, []). rule(adj, nom, [nom]). rule(v, vp, [np]). rule(v, vp, []).
rule(vp, vp, [pp]). rule(p, pp, [np]). rule(np, np, [conj, np]).

word(the, det). word(a, det). word(old, adj). word(old, n). word(green, adj). word(man, n). word(man, v).
word(saw, v). word(saw, n). word(dog, n). word(hill, n). word(park, n). word(park, v). word(telescope, n).
word(with, p). word(on, p). word(in, p). word(and, conj). word(ann, name).

scan([], N, N, Chart, Chart).
scan([W|Ws], I, N, Chart0, Chart) :-
    J is I + 1, findall(e(I, J, C, []), word(W, C), Agenda), saturate(Agenda, Chart0, Chart1), scan(Ws, J, N, Chart1, Chart).

saturate([], Chart, Chart).
saturate([E|Agenda], Chart0, Chart) :- memberchk(E, Chart0), !, saturate(Agenda, Chart0, Chart).
saturate([E|Agenda], Chart0, Chart) :-
    findall(New, follows(E, Chart0, New), Edges), append(Edges, Agenda, Next), saturate(Next, [E|Chart0], Chart).

follows(e(I, J, C, []), _, e(I, J, Parent, Needed)) :- rule(C, Parent, Needed).
follows(e(J, K, C, []), Chart, e(I, K, Parent, Needed)) :- member(e(I, J, Parent, [C|Needed]), Chart).

top :-
    scan([the,old,man,and,ann,saw,a,green,dog,with,a,telescope,on,the,hill,in,the,old,park], 0, N, [], Chart),
    memberchk(e(0, N, s, []), Chart).
