@echo off
rem Opens *.thermou files with the application in this folder, for this user.
reg add "HKCU\Software\Classes\.thermou" /ve /d ThermoU.Survey /f
reg add "HKCU\Software\Classes\ThermoU.Survey" /ve /d "ThermoU survey" /f
reg add "HKCU\Software\Classes\ThermoU.Survey\DefaultIcon" /ve /d "%~dp0thermou-window.exe,0" /f
reg add "HKCU\Software\Classes\ThermoU.Survey\shell\open\command" /ve /d "\"%~dp0thermou-window.exe\" \"%%1\"" /f
