package geores_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"os"

	"github.com/geores/geores"
)

func ExampleSolve() {
	system := geores.System{Name: "example", Text: []byte("x^2 + y^2 = 1, y = x^2")}
	answer, err := geores.Solve(context.Background(), system, geores.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Degree(0), "solutions, from q =", answer.Components[0].Q)
	for _, root := range answer.Roots {
		x, y := root.Box[0].Re, root.Box[1].Re
		fmt.Println(x.Low.FloatString(12), y.Low.FloatString(12))
	}
	// Output:
	// 4 solutions, from q = [-1 0 1 0 1]
	// -0.786151377757 0.618033988750
	// 0.786151377757 0.618033988750
}

func ExampleGroebner() {
	parabola := geores.System{Name: "parabola", Text: []byte("x = t + 1, y = t^2")}
	basis, err := geores.Groebner(context.Background(), parabola, geores.Options{Eliminate: []string{"t"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(basis.Polynomials)
	// Output: [x^2-2*x-y+1]
}

func ExampleTriangular() {
	corner := geores.System{Name: "corner", Text: []byte("x^2 = x, y^2 = y, x*y = 0")}
	decomposition, err := geores.Triangular(context.Background(), corner, geores.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, set := range decomposition.Sets {
		fmt.Println(set)
	}
	// Unordered output:
	// [y-1 x]
	// [y x^2-x]
}

// Thales's theorem: a point of a circle sees a diameter at a right angle.
func ExampleImplies() {
	circle := geores.System{Name: "circle", Text: []byte("x^2 + y^2 = r^2")}
	implication, err := geores.Implies(context.Background(), circle, "(x - r)*(x + r) + y*y", geores.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(implication.Holds)
	// Output: true
}

func ExampleUnion() {
	circle := geores.System{Name: "circle", Text: []byte("x^2 + y^2 = 1")}
	line := geores.System{Name: "line", Text: []byte("y = x")}
	answer, err := geores.Union(context.Background(), circle, line, geores.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("dimension", answer.Dimension, "and degree", answer.Degree(1))
	// Output: dimension 1 and degree 3
}

func ExampleIntersect() {
	circle := geores.System{Name: "circle", Text: []byte("x^2 + y^2 = 1")}
	line := geores.System{Name: "line", Text: []byte("y = x")}
	answer, err := geores.Intersect(context.Background(), circle, line, geores.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(answer.Roots), "real points")
	// Output: 2 real points
}

func ExampleMinus() {
	axes := geores.System{Name: "axes", Text: []byte("x*y = 0")}
	line := geores.System{Name: "line", Text: []byte("y = 0")}
	answer, err := geores.Minus(context.Background(), axes, line, geores.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("dimension", answer.Dimension, "and degree", answer.Degree(1))
	// Output: dimension 1 and degree 1
}

func ExampleClient() {
	ctx := context.Background()
	client, err := geores.Connect(ctx, "cluster/client")
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()
	system := geores.System{Name: "example", Text: []byte("x^2 + y^2 = 1, y = x^2")}
	id, err := client.Submit(ctx, geores.Request{Systems: []geores.System{system}})
	if err != nil {
		log.Fatal(err)
	}
	// The id is all that another process needs to fetch the result.
	result, err := client.Result(ctx, id, nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := result.WriteJSON(ctx, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func ExampleOptions_values() {
	arm := geores.System{Name: "arm", Text: []byte("cos(a) + cos(b) = x, sin(a) + sin(b) = y, sin(b - a) > 0")}
	answer, err := geores.Solve(context.Background(), arm, geores.Options{
		Variables: []string{"a", "b"},
		Values:    map[string]any{"x": 1.2, "y": big.NewRat(1, 3)},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", answer.RealRoots())
	// Output: [[-0.6276 1.1695]]
}

func ExampleEach() {
	system := geores.System{Name: "roots", Text: []byte("x^2 = a")}
	sweep, err := geores.Each(context.Background(), system, "a\n2.25\n-4\n", geores.Options{Roots: geores.AllRoots})
	if err != nil {
		log.Fatal(err)
	}
	for row := range sweep.Rows() {
		fmt.Println(row.Number, row.Answer.ComplexRoots())
	}
	// Output:
	// 1 [[(-1.5+0i)] [(1.5+0i)]]
	// 2 [[(0-2i)] [(0+2i)]]
}
