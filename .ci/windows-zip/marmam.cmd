@echo off
rem The marmam command. A double click gives it no arguments, and opens the dashboard.
setlocal
if not exist "%~dp0python\python.exe" (
  echo Extract the whole zip first: right-click it, and choose Extract All.
  echo Il faut d'abord extraire tout le zip : clic droit, puis Extraire tout.
  pause
  exit /b 1
)
rem Another Python on this computer must lend this one nothing, and nor must the current folder.
set PYTHONHOME=
set PYTHONPATH=
set PYTHONNOUSERSITE=1
set PYTHONSAFEPATH=1
set "PATH=%~dp0python;%~dp0python\Library\bin;%PATH%"
if "%~1"=="" goto dashboard
"%~dp0python\python.exe" -m marmam_ui.cli.main %*
exit /b %errorlevel%

:dashboard
title marmam
echo marmam is starting, and will open in your browser. Close this window to stop it.
echo marmam va s'ouvrir dans votre navigateur. Fermez cette console pour le quitter.
"%~dp0python\python.exe" -m marmam_ui.cli.main serve
rem The window would close before a message could be read.
if errorlevel 1 pause
