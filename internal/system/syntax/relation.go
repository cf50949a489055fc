package syntax

import (
	"slices"

	"github.com/geores/geores/internal/system/expr"
)

// relation appends an equation, an inequation, or a chain of inequalities.
func (r *reader) relation(relations []Relation) []Relation {
	start := r.token.start
	terms, sign := r.sum(nil, false), r.token
	r.related = sign.kind == equal || sign.kind == unequal || sign.kind == inequality && !r.angled
	switch {
	case !r.related:
	case sign.kind == inequality:
		return r.inequalities(relations, terms)
	default:
		r.next()
		terms = r.sum(terms, true)
	}
	relation := Relation{Sum: slices.Clip(expr.Collect(terms, r.add)), Offset: start}
	if sign.kind == unequal {
		relation.Sign = Nonzero
	}
	return append(relations, relation)
}

// inequalities appends a chain such as 0 < x <= 1, whose first sum is given.
func (r *reader) inequalities(relations []Relation, left []expr.Term) []Relation {
	for r.token.kind == inequality {
		sign := r.token
		r.next()
		right := r.sum(nil, false)
		relations, left = append(relations, r.compare(sign.start, left, comparisons[string(r.spelling(sign))], right)), right
	}
	return relations
}

func (r *reader) compare(offset int, left []expr.Term, c comparison, right []expr.Term) Relation {
	if c.reversed {
		left, right = right, left
	}
	terms := slices.Clone(left)
	for _, t := range right {
		terms = append(terms, expr.Term{Coefficient: expr.Neg(t.Coefficient), Monomial: t.Monomial})
	}
	return Relation{expr.Collect(terms, r.add), c.sign, offset}
}

// checkLoneCall refuses a text that is one sine or cosine, with no relation.
// Programs written for the first release count on that refusal.
func (r *reader) checkLoneCall(file *File) {
	if r.related || len(file.Relations) != 1 {
		return
	}
	lone := file.Relations[0]
	if len(lone.Sum) == 1 && lone.Sum[0].Monomial.Factors() == 1 && slices.ContainsFunc(file.Symbols, func(s Symbol) bool { return s.Function == Sin }) {
		r.fail(lone.Offset, "a sine or a cosine alone is no equation; add = 0 if that is meant")
	}
}
