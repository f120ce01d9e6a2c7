from tplgen.cli import main

raise SystemExit(main())
