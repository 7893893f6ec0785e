package main

// Counts to ten.
func main() {
	for i := 0; i < 0xA; i++ { /* a note */
		print('\n', "a\tb", `raw
text`, 1.5i)
		break
	}
}
