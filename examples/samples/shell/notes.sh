# Writes a note.
cat <<-'END' > "my notes" && echo done
	ENDING is not the end
	END
