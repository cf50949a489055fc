// Package realset is the kind that finds a point in each connected component of
// a real set S, given by relations f = 0, g >= 0, and h > 0 or h != 0.
//
// Take a centre a, a number c > 0, and a weight W above the degree of the product
// H of all the h. The function
//
//	|H| / r^(W/2), where r = c + |x - a|^2,
//
// is positive on S, and tends to 0 at infinity and wherever an h does. So it has
// a maximum on each component, bounded or not, open or closed. With no h, that is
// the point nearest to a.
//
// Such a maximum is a local one on the boundary where the f, and those g that
// vanish at it, are zero. Cut that algebraic set into smooth pieces and finitely
// many points: the maximum is one of those points, or a critical point on one of
// the pieces. For nearly every a and c the critical points are finitely many
// (Sard), and if they are not, the search starts again with the next centre.
//
// As a rule the equations of a boundary have independent gradients at all but
// finitely many points, and one piece is enough. Otherwise the pieces are its
// irreducible components without their singular loci, which are cut up in turn.
//
// Each of these questions is a sub-job, of the kind solve or components, that
// carries the inequalities and so decides them exactly. All the questions that
// are open at one time run side by side.
package realset
