package algebra_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/geores/geores/algebra"
)

func ExampleRun() {
	ctx := context.Background()
	basis, err := algebra.Run(ctx, algebra.Request{
		Kind:    "groebner",
		Inputs:  []algebra.Input{{Name: "cubic", Text: []byte("x,y,t\n0\nx-t^2,\ny-t^3")}},
		Options: algebra.Options{"eliminate": []string{"t"}},
	})
	if err == nil {
		err = basis.WriteJSON(ctx, os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// {
	//   "format": 1,
	//   "kind": "groebner",
	//   "variables": ["x", "y"],
	//   "characteristic": 0,
	//   "basis": [
	//     "x^3-y^2"
	//   ],
	//   "evidence": {"genuine": "probable", "complete": "probable"}
	// }
}

func ExampleKinds() {
	first := algebra.Kinds()[0]
	fmt.Println(first.Name, first.Inputs)
	// Output: solve [FILE]
}
