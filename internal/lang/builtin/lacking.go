package builtin

import (
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Lacking reports whether a symbol names a well-known predicate of ISO Prolog or
// SWI-Prolog that is not in the table of built-ins. Taking a call of one to fail
// would give wrong answers. The caller must first rule out a definition, be it
// the program's or the library's.
//
// In a fuzzy program, read/1 or close/1 is more likely a predicate whose facts are
// missing. So only with all set does a name count that is an ordinary word, or
// that a Prolog takes from a library.
func Lacking(symbol ast.Symbol, all bool) bool {
	if _, isBuiltin := Describe(symbol); isBuiltin || symbol.Arity > 9 {
		return false
	}
	return listed(unmistakable, symbol) || all && (listed(systemPredicates, symbol) || listed(libraryPredicates, symbol))
}

// listed searches a list whose entries are a name, a slash and a digit for each arity.
func listed(list string, symbol ast.Symbol) bool {
	_, rest, found := strings.Cut(list, " "+symbol.Name+"/")
	arities := rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789"))]
	return found && !strings.Contains(symbol.Name, " ") && strings.Contains(arities, strconv.Itoa(symbol.Arity))
}

const unmistakable = `
 abolish/12 assert/12 asserta/12 assertz/12 retract/1 retractall/1 clause/23 recorda/23 recordz/23 current_op/3
 current_predicate/12 current_prolog_flag/2 predicate_property/2 set_prolog_flag/2 op/3 b_getval/2 b_setval/2
 nb_getval/2 nb_setval/2 nb_current/2 setarg/3 nb_setarg/3 dif/2 call_cleanup/2 setup_call_cleanup/3 halt/01
 read_term/23 get_char/12 peek_char/12 put_char/12 write_canonical/12 write_term/23
`

const systemPredicates = `
 ?=/2 \=@=/2 abolish_all_tables/0 abort/0 absolute_file_name/23 access_file/2 append/1
 at_end_of_stream/01 atom_string/2 atom_to_term/3 attvar/1 blob/2 break/0 call_dcg/3 call_residue_vars/2
 call_with_depth_limit/3 call_with_inference_limit/3 catch_with_backtrace/3 char_conversion/2 char_type/2 close/12
 code_type/2 consult/1 copy_term/34 copy_term_nat/2 current_atom/1 current_char_conversion/2 current_functor/2
 current_input/1 current_module/1 current_output/1 cyclic_term/1 dcg_translate_rule/2 del_attr/2 delete_file/1
 directory_files/2 discontiguous/1 downcase_atom/2 dynamic/1 engine_create/34 engine_next/2 ensure_loaded/1 erase/1
 exists_directory/1 exists_file/1 expand_goal/2 expand_term/2 file_base_name/2 file_directory_name/2
 file_name_extension/3 findnsols/45 flag/3 flush_output/01 format/3 format_time/34 freeze/2 frozen/2 garbage_collect/0
 get/12 get0/12 get_attr/3 get_byte/12 get_code/12 get_dict/3 get_flag/2 get_single_char/1 get_time/1 getenv/2
 initialization/12 instance/2 is_dict/1 is_stream/1 load_files/12 message_to_codes/3 nb_delete/1 nb_linkval/2 nl/1
 normalize_space/2 notrace/01 nth_clause/3 number_string/2 numbervars/134 open/34 open_string/2 peek_byte/12
 peek_code/12 print/2 print_message/2 print_message_lines/3 prolog_load_context/2 prompt/2 put/12 put_attr/3
 put_byte/12 put_code/12 put_dict/34 rational/13 read/12 read_string/35 read_term_from_atom/3 recorded/23 reset/3
 same_term/2 see/1 seeing/1 seen/0 set_flag/2 set_input/1 set_output/1 set_random/1 set_stream/2 set_stream_position/2
 setenv/2 setup_call_catcher_cleanup/4 shell/012 shift/1 skip/12 sleep/1 split_string/4 statistics/02 stream_property/2
 string/1 string_chars/2 string_code/3 string_codes/2 string_concat/3 string_length/2 string_lower/2 string_to_atom/2
 string_upper/2 strip_module/3 style_check/1 sub_atom_icasechk/3 sub_string/5 tab/2 table/1 tell/1 telling/1
 term_attvars/2 term_hash/2 term_string/23 term_to_atom/2 term_variables/3 text_concat/3 text_to_string/2
 thread_create/23 thread_get_message/12 thread_join/12 thread_self/1 thread_send_message/2 tnot/1 told/0 trace/0
 ttyflush/0 undefined/0 unifiable/3 upcase_atom/2 use_module/12 variant_sha1/2 with_mutex/2 with_output_to/2 write/2
 writeln/2 writeq/2
`

// libraryPredicates are those of SWI-Prolog's most used libraries.
const libraryPredicates = `
 aggregate/34 aggregate_all/4 foreach/2 call_nth/2 distinct/12 limit/2 offset/2 order_by/2 when/2 foldl/7 maplist/67
 partition/6 >>/23456789 assoc_to_keys/2 assoc_to_list/2 assoc_to_values/2 del_assoc/4 del_max_assoc/4 del_min_assoc/4
 empty_assoc/1 gen_assoc/3 get_assoc/35 is_assoc/1 list_to_assoc/2 map_assoc/23 max_assoc/3 min_assoc/3
 ord_list_to_assoc/2 put_assoc/4 list_to_rbtree/2 rb_delete/34 rb_empty/1 rb_in/3 rb_insert/4 rb_insert_new/4 rb_keys/2
 rb_lookup/3 rb_new/1 rb_size/2 rb_update/45 rb_visit/2 add_to_heap/4 empty_heap/1 get_from_heap/4 heap_size/2
 heap_to_list/2 list_to_heap/2 add_nb_set/23 empty_nb_set/1 nb_set_to_list/2 vertices_edges_to_ugraph/3 top_sort/2
 transitive_closure/2 subseq/3 transpose/2 ord_intersect/3 ord_intersection/24 maybe/012 random/13 random_between/3
 random_member/2 random_permutation/2 random_select/3 randseq/3 randset/3 assertion/1 debug/013 must_be/2 is_of_type/2
 domain_error/2 existence_error/23 instantiation_error/1 permission_error/3 type_error/2 option/23 select_option/34
 gensym/2 listing/01 portray_clause/12 time/1 call_with_time_limit/2 contains_term/2 occurrences_of_term/3 term_size/2
 read_file_to_codes/3 read_file_to_string/3 read_file_to_terms/3 read_line_to_codes/2 read_line_to_string/2
 phrase_from_file/23 csv_read_file/23 ansi_format/3 writef/12 sformat/3 #=/2 #\=/2 #</2 #>/2 #=</2 #>=/2 #<==>/2 #==>/2
 in/2 ins/2 all_different/1 all_distinct/1 label/1 labeling/2 sum/3
`
