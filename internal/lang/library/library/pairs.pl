pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

pairs_keys([], []).
pairs_keys([K-_|Pairs], [K|Ks]) :- pairs_keys(Pairs, Ks).

pairs_values([], []).
pairs_values([_-V|Pairs], [V|Vs]) :- pairs_values(Pairs, Vs).

transpose_pairs(Pairs, Sorted) :- pairs_keys_values(Pairs, Ks, Vs), pairs_keys_values(Swapped, Vs, Ks), keysort(Swapped, Sorted).

map_list_to_pairs(_, [], []).
map_list_to_pairs(G, [X|Xs], [K-X|Pairs]) :- call(G, X, K), map_list_to_pairs(G, Xs, Pairs).

group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :- values_of_(Pairs, K, Vs, Rest), group_pairs_by_key(Rest, Groups).

values_of_([K-V|Pairs], Key, [V|Vs], Rest) :- K == Key, !, values_of_(Pairs, Key, Vs, Rest).
values_of_(Rest, _, [], Rest).
