from thermou.app.cli.main import main

main()
