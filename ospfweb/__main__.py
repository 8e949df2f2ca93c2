from ospfweb.cli import main

raise SystemExit(main())
