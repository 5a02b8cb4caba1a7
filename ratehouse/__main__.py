from ratehouse.cli import main

raise SystemExit(main())
