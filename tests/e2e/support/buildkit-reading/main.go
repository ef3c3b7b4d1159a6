// Prints how BuildKit reads each Dockerfile in the JSON list on its standard input.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"github.com/moby/buildkit/client/llb/sourceresolver"
	"github.com/moby/buildkit/frontend/dockerfile/dockerfile2llb"
	"github.com/moby/buildkit/frontend/dockerfile/parser"
	"github.com/moby/buildkit/solver/pb"
	digest "github.com/opencontainers/go-digest"
)

type reading struct {
	Error        string   `json:"error,omitempty"`
	Instructions []string `json:"instructions"`
	// What the last stage takes from the context. "." is all of it.
	Paths []string `json:"paths"`
}

// A Dockerfile that names an image is refused, rather than looked up.
type noImages struct{}

func (noImages) ResolveImageConfig(_ context.Context, name string, _ sourceresolver.Opt) (string, digest.Digest, []byte, error) {
	return "", "", nil, fmt.Errorf("there is no image %s", name)
}

func contextPaths(text string) ([]string, error) {
	result, err := dockerfile2llb.Dockerfile2LLB(context.Background(), []byte(text), dockerfile2llb.ConvertOpt{MetaResolver: noImages{}})
	if err != nil {
		return nil, err
	}
	definition, err := result.State.Marshal(context.Background())
	if err != nil {
		return nil, err
	}
	paths := []string{}
	for _, bytes := range definition.Def {
		var op pb.Op
		if err := op.UnmarshalVT(bytes); err != nil {
			return nil, err
		}
		if source := op.GetSource(); source != nil && strings.HasPrefix(source.Identifier, "local://") {
			if json.Unmarshal([]byte(source.Attrs[pb.AttrFollowPaths]), &paths) != nil {
				return []string{"."}, nil
			}
		}
	}
	return paths, nil
}

func read(text string) (found reading) {
	tree, err := parser.Parse(strings.NewReader(text))
	if err == nil {
		for _, node := range tree.AST.Children {
			found.Instructions = append(found.Instructions, fmt.Sprint(node.StartLine, " ", strings.ToUpper(node.Value)))
		}
		found.Paths, err = contextPaths(text)
	}
	if err != nil {
		found.Error = err.Error()
	}
	return found
}

func main() {
	var texts []string
	if err := json.NewDecoder(os.Stdin).Decode(&texts); err != nil {
		panic(err)
	}
	readings := make([]reading, len(texts))
	for at, text := range texts {
		readings[at] = read(text)
	}
	json.NewEncoder(os.Stdout).Encode(readings)
}
