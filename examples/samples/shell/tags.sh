cat <<END
	END
END
cat <<-END
	END
cat << 'THE END' \
  | wc -l
THE
THE END
cat <<"E-O-F" # a comment
E-O-F
cat <<\EOF
$#
EOF
cat <<<word a#b
