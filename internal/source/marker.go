package source

import (
	"regexp"
	"sort"
	"strconv"
	"strings"
)

// A marker says from which file and line the text at an offset came.
type marker struct {
	offset int
	name   string
	line   int
}

// lineMarker matches what cpp and m4 -s write: `# 12 "file" 2`, `#line 12 "file"` or `#line 12`.
var lineMarker = regexp.MustCompile(`^#(?:line)?[ \t]+([0-9]{1,9})(?:[ \t]+(".*"))?(?:[ \t].*)?\n?$`)

// WithLineMarkers returns f with blanks in place of the line markers of a preprocessor.
// A place in the result is reported in the file and at the line that the markers give.
func (f *File) WithLineMarkers() *File {
	if !strings.HasPrefix(f.Text, "#") && !strings.Contains(f.Text, "\n#") {
		return f
	}
	marked := &File{Name: f.Name}
	var text strings.Builder
	name := f.Name
	for line := range strings.Lines(f.Text) {
		found := lineMarker.FindStringSubmatch(line)
		if found == nil {
			text.WriteString(line)
			continue
		}
		text.WriteString(strings.Repeat(" ", len(line)-1) + "\n")
		if unquoted, err := strconv.Unquote(found[2]); err == nil {
			name = unquoted
		} else if found[2] != "" {
			name = strings.Trim(found[2], `"`)
		}
		number, _ := strconv.Atoi(found[1]) // nine digits fit
		marked.markers = append(marked.markers, marker{text.Len(), name, number})
	}
	marked.Text = text.String()
	return marked
}

// markerBefore returns the marker that governs an offset.
func (f *File) markerBefore(offset int) marker {
	after := sort.Search(len(f.markers), func(i int) bool { return f.markers[i].offset > offset })
	if after == 0 {
		return marker{name: f.Name, line: 1}
	}
	return f.markers[after-1]
}
