package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// A nusmvFlag says what takes the place of a flag of NuSMV.
type nusmvFlag struct {
	command  string // if not check
	flag     string // empty if none is needed
	hasValue bool
}

var nusmvFlags = map[string]nusmvFlag{
	"-dynamic": {}, "-reorder": {}, "-coi": {}, "-bmc": {}, "-df": {}, "-f": {}, "-AG": {}, "-ctt": {}, "-dcx": {}, "-mono": {}, "-old": {},
	"-bmc_length": {hasValue: true},
	"-ips":        {flag: "--ignore-psl"},
	"-i":          {flag: "--order", hasValue: true},
	"-n":          {flag: "--only", hasValue: true},
	"-r":          {command: "info"},
	"-int":        {command: "simulate", flag: "--interactive"},
}

// meantCommand advises on a command line that was refused, if it has a file in place of a command, or flags of NuSMV.
func meantCommand(root *cobra.Command, args []string) string {
	command := ""
	if found, _, err := root.Find(args[:min(1, len(args))]); err == nil && found != root {
		command, args = found.Name(), args[1:]
	}
	var words []string
	changed := false
	for i := 0; i < len(args); i++ {
		instead, ok := nusmvFlags[args[i]]
		if !ok {
			words = append(words, args[i])
			continue
		}
		changed = true
		command = cmp.Or(instead.command, command, "check")
		if instead.flag != "" {
			words = append(words, instead.flag)
		}
		if instead.hasValue && i+1 < len(args) {
			i++
			if instead.flag != "" {
				words = append(words, fromOne(instead.flag, args[i]))
			}
		}
	}
	if file := slices.IndexFunc(args, isFile); command == "" && file >= 0 {
		changed, command = true, "solve"
		if slices.Contains([]string{".smv", ".aag", ".aig"}, strings.ToLower(filepath.Ext(args[file]))) {
			command = "check"
		}
	}
	if !changed {
		return ""
	}
	return "you may have meant: " + strings.Join(slices.Concat([]string{root.Name(), command}, words), " ")
}

// fromOne turns the number of a property in NuSMV, which counts from 0, into ours.
func fromOne(flag, value string) string {
	if n, err := strconv.Atoi(value); err == nil && flag == "--only" {
		return strconv.Itoa(n + 1)
	}
	return value
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
