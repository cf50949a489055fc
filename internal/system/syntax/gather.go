package syntax

import (
	"slices"

	"github.com/geores/geores/internal/system/expr"
)

// gather returns the relations of the system.
func (r *reader) gather() (relations []Relation) {
	if !r.chosen {
		r.chooseList()
	}
	var labels []*symbol
	explicit := slices.ContainsFunc(r.entries, func(e entry) bool { return e.label == nil || e.label.role == equation })
	for _, e := range r.entries {
		if e.label == nil || e.label.states(explicit) {
			relations = append(relations, e.relations...)
			if e.label != nil {
				labels = append(labels, e.label)
			}
		}
	}
	write(labels)
	return append(relations, r.assumed...)
}

// states reports whether a named statement is a member of a system that has no list.
// A program's "f = .." is one only if no statement is explicitly a relation.
func (s *symbol) states(explicit bool) bool {
	switch {
	case s.Written:
		return false
	case s.role == equation:
		return true
	}
	constant := !slices.ContainsFunc(s.relations[0].Sum, func(t expr.Term) bool { return t.Monomial != "" })
	return s.assigned && (isLabel([]byte(s.key)) || s.uses == 0 && !constant && (s.labelled || !explicit))
}

// chooseList chooses the list that nothing uses, if there is one. A list of
// names alone is taken only if it is all there is.
func (r *reader) chooseList() {
	var found *symbol
	for _, e := range r.entries {
		switch s := e.label; {
		case s == nil || s.role != list || s.uses > 0:
		case r.areVariables(s.names) && slices.ContainsFunc(r.entries, func(other entry) bool {
			return other.label != s && other.label != nil && other.label.uses == 0
		}):
		case found != nil:
			r.fail(s.first.start, "%s is a second list beside %s; put the whole system in one list, or end the text with solve(%[1]s)", r.excerpt(s.first), r.excerpt(found.first))
		default:
			found = s
		}
	}
	if found != nil {
		r.mention(found)
		r.choose(found.relations)
	}
	r.entries = slices.DeleteFunc(r.entries, func(e entry) bool { return e.label != nil && e.label.role == list })
}
